(* Comments (* nest *), and may hold "a string with *) in it" or '"' or {|*)|}. *)
(** Attributes and documentation are skipped. *)
[@@@warning "-32"]

let numbers = 1_000, 0xFF, 0o17, 0b1010, -4611686018427387904
let floats = [1.; 1.5e-3; 2E10; 0x1.8p3; -0.5; 1_0.0_1]
let wide = 1l, -2L, 3n
let chars = ['a'; '\n'; '\''; '\\'; '\065'; '\x41'; '\o101'; '"'; ' ']
let text = "tab\t quote\" code\065 hex\x41 \u{1F600} and \
            a continued line"
let raw = {|no "escape" \here|} ^ {sql|nor |} here|sql}
let x' = 1 and _x = 2 and x'y' = 'c'
let[@inline] succ' (n [@unused]) = (n + 1) [@hot] [@@inline always]
type colour = Red [@red] | Green of int [@green] [@@deriving nothing]

let ( +! ) a b = a + b + 1
let ( |>> ) x f = f (f x)
let ( **. ) = ( ** )
let ( !? ) r = !r = 0
let ( ~~ ) x = [x]
let ( @? ) x xs = match x with None -> xs | Some x -> x :: xs
let ( mod ) a b = ((a mod b) + b) mod b
let mixed r = !?r || 1 +! 2 * 3 |>> succ > 4 && not (Some 1 @? ~~2 @ [3] = [])
let signs f x = - x + - 1 - f (-1), -. 2. ** -. 1., ~- x
let bits a = a land 3 lor a lsl 2 lxor lnot a asr 1 lsr 1
let block c = if c then begin print_string "a"; print_newline () end else begin end
let dangling a b r = if a then if b then r := 1 else r := 2; !r
let pair c = if c then 1, 2 else 3, 4
;;
print_endline text;;
let after = ();;
1 + 1
