type name = string
type 'a env = (name * 'a) list
type ('a, 'b) parser = 'a list -> ('b * 'a list) option
type tree = Node of forest and forest = tree list
type nonrec 'a option = 'a option list
type secret

let lookup (env : 'a env) (x : name) = List.assoc x env
let return x : ('a, 'b) parser = fun input -> Some (x, input)
let rec size (Node children) = List.fold_left (fun n t -> n + size t) 1 children
let keep (s : secret) : secret option = [Some s]
