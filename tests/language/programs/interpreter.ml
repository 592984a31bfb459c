type expr =
  | Num of int
  | Var of string
  | Lam of string * expr
  | App of expr * expr
  | Block of statement list * expr
and statement = Bind of string * expr | Print of expr

type value = Int of int | Closure of (value -> value)

exception Unbound of string
exception Stuck of expr * string
exception Done

let rec eval env = function
  | Num n -> Int n
  | Var x -> (try List.assoc x env with Not_found -> raise (Unbound x))
  | Lam (x, body) -> Closure (fun v -> eval ((x, v) :: env) body)
  | App (f, a) as whole -> begin
      match eval env f with
      | Closure f -> f (eval env a)
      | Int _ -> raise (Stuck (whole, "not a function"))
    end
  | Block (statements, result) -> eval (List.fold_left run env statements) result

and run env = function
  | Bind (x, e) -> (x, eval env e) :: env
  | Print e ->
    (match eval env e with
     | Int n -> print_int n
     | Closure _ -> print_string "<fun>"
     | exception (Unbound why | Stuck (_, why) | Failure why) -> prerr_endline why);
    env

let ( let* ) = Option.bind
let ( let+ ) x f = Option.map f x
let ( and+ ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None

let sum table a b =
  let* key = List.nth_opt a 0 in
  let+ x = Hashtbl.find_opt table key and+ y = b in
  x + y

let exists p items =
  let exception Found in
  try List.iter (fun x -> if p x then raise Found) items; false with Found -> true

let impossible () = assert false
let checked n = assert (n > 0); n
external length : 'a array -> int = "%array_length"
