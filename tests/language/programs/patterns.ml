type ('k, 'v) tree = Leaf | Node of ('k, 'v) tree * 'k * 'v * ('k, 'v) tree

let classify = function
  | 'a' .. 'z' | 'A' .. 'Z' -> "letter"
  | '0' .. '9' as digit when digit <> '0' -> "digit"
  | _ -> "other"

let rec compress = function
  | a :: (b :: _ as rest) -> if a = b then compress rest else a :: compress rest
  | short -> short

let sign = function 0 -> 0 | -1 | 1 -> 1 | n when n > 0 -> 2 | _ -> -2
let answer = function "yes" | "y" -> Some true | "no" -> Some false | _ -> None
let corner = function [| |] -> 0. | [| x |] | [| _; x |] -> x | _ -> nan
let swap (a, b) = b, a
let first, second = swap (1, "one")
let [only] = [fun x -> x]
let (_ : unit) = ()
let nested ((a : int), ([b; _] | [b]), Some (c, _) as all) = a, b, c, all
let force (lazy v) = v

(* The alias has a more general type than the value matched. *)
let map_option f = function None as none -> none | Some x -> Some (f x)
let map_ok f = function Ok x -> Ok (f x) | Error _ as error -> error
let rec map_list f = function [] as nil -> nil | x :: xs -> f x :: map_list f xs

(* The subject of a match is generalised. *)
let both = match (fun x -> x) with id -> id 1, id "one"

let rec add key value = function
  | Leaf -> Node (Leaf, key, value, Leaf)
  | Node (left, k, v, right) as node ->
    match compare key k with
    | 0 -> node
    | order when order < 0 -> Node (add key value left, k, v, right)
    | _ -> Node (left, k, v, add key value right)

let is_leaf = function Node _ -> false | Leaf -> true

let rec merge order xs ys =
  match xs, ys with
  | [], rest | rest, [] -> rest
  | x :: xs', y :: _ when order x y -> x :: merge order xs' ys
  | _, y :: ys' -> y :: merge order xs ys'
