let sieve n =
  let prime = Array.make (n + 1) true in
  for i = 2 to n do
    if prime.(i) then begin
      let j = ref (i * i) in
      while !j <= n do prime.(!j) <- false; j := !j + i done
    end
  done;
  prime

let transpose m =
  Array.init (Array.length m.(0)) (fun i -> Array.init (Array.length m) (fun j -> m.(j).(i)))

let reverse s =
  let buffer = Buffer.create 16 in
  for i = String.length s - 1 downto 0 do Buffer.add_char buffer s.[i] done;
  Buffer.contents buffer

let shuffle a =
  for i = Array.length a - 1 downto 1 do
    let j = Random.int (i + 1) in
    let t = a.(i) in a.(i) <- a.(j); a.(j) <- t
  done

let memoise f =
  let table = Hashtbl.create 8 in
  fun x ->
    match Hashtbl.find table x with
    | y -> y
    | exception Not_found -> let y = f x in Hashtbl.add table x y; y

let breadth_first neighbours start =
  let seen = Hashtbl.create 8 and queue = Queue.create () and order = Stack.create () in
  Queue.add start queue;
  while not (Queue.is_empty queue) do
    let node = Queue.pop queue in
    if not (Hashtbl.mem seen node) then (
      Hashtbl.replace seen node ();
      Stack.push node order;
      neighbours node |> List.iter (Fun.flip Queue.add queue))
  done;
  List.of_seq @@ Stack.to_seq order

let rec from n () = Seq.Cons (n, from (n + 1))
let head s = match s () with Seq.Nil -> None | Cons (x, _) -> Some x
let shout = String.(fun s -> concat " " (split_on_char ',' (uppercase_ascii s)))
let sides = List.partition_map (fun c -> if c < 'n' then Either.Left c else Right (Char.code c))
let parse s = Option.to_list (int_of_string_opt s), Result.map_error String.length (Error s)
let total xs = let open List in fold_left ( + ) 0 (map length xs)

open Array
let doubled a = append a (map Fun.id a)
