type t = char
val code : char -> int
val chr : int -> char
val escaped : char -> string
val lowercase : char -> char
val uppercase : char -> char
val lowercase_ascii : char -> char
val uppercase_ascii : char -> char
val compare : char -> char -> int
val equal : char -> char -> bool
val unsafe_chr : int -> char
