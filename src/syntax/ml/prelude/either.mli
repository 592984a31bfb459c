type ('a, 'b) t = Left of 'a | Right of 'b
val left : 'a -> ('a, 'b) Either.t
val right : 'b -> ('a, 'b) Either.t
val is_left : ('a, 'b) Either.t -> bool
val is_right : ('a, 'b) Either.t -> bool
val find_left : ('a, 'b) Either.t -> 'a option
val find_right : ('a, 'b) Either.t -> 'b option
val map_left : ('a1 -> 'a2) -> ('a1, 'b) Either.t -> ('a2, 'b) Either.t
val map_right : ('b1 -> 'b2) -> ('a, 'b1) Either.t -> ('a, 'b2) Either.t
(* lacks map fold iter for_all equal compare *)
