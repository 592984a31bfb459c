type 'a nested = Flat of 'a | Nest of ('a * 'a) nested
type 'a printer = Printer of ('a -> string)
type 'a stream = Next of 'a * (unit -> 'a stream) | End

let rec depth : 'a. 'a nested -> int = function Flat _ -> 0 | Nest n -> 1 + depth n
let rec flatten : type a. a nested -> a list = function
  | Flat x -> [x]
  | Nest n -> List.concat_map (fun (a, b) -> [a; b]) (flatten n)

let constant : 'a 'b. 'a -> 'b -> 'a = fun x _ -> x
let twice (type t) (f : t -> t) (x : t) = f (f x)
let flexible (x : 'a) (y : 'a) : 'b = x + y
let shared = (fun (x : 'a) -> x), (fun (y : 'a) -> y)
let open_ended (xs : _ list) : _ * _ = List.hd xs, xs
let aliased (f : (int -> 'r as 'f)) (g : 'f) = f 1, g 2

(* The relaxed value restriction generalises what is covariant. *)
let id x = x
let nil = id []
let stream = id End
let printer = id (Printer (fun _ -> ""))
let partial = List.map id
let cache = ref None
let settled = ref []
let () = settled := [1]
let half = id ([], fun x -> x)

(* OCaml counts these as values. *)
let branch = if id true then fun x -> x else id
let sequenced = print_newline (); fun x -> x
let raising = if false then raise Exit else fun x -> x
let local = let f x = x in f, [f]
let delayed = lazy (fun x -> x)

let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
let rec ones = 1 :: ones
let compose f g x = f (g x)
let church = let two f x = f (f x) in two two two succ 0
