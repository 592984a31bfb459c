type (+'a, +'b) sum
val iszero : int -> bool
val fix : (('a -> 'b) -> 'a -> 'b) -> 'a -> 'b
val pair : 'a -> 'b -> 'a * 'b
val inl : 'a -> 'a + 'b
val inr : 'b -> 'a + 'b
val case : 'a + 'b -> ('a -> 'c) -> ('b -> 'c) -> 'c
val nil : 'a list
val cons : 'a -> 'a list -> 'a list
val hd : 'a list -> 'a
val tl : 'a list -> 'a list
val null : 'a list -> bool
val unit : unit
