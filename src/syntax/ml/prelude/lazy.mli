type 'a t = 'a lazy_t
exception Undefined
val force : 'a lazy_t -> 'a
val map : ('a -> 'b) -> 'a lazy_t -> 'b lazy_t
val is_val : 'a lazy_t -> bool
val from_val : 'a -> 'a lazy_t
val map_val : ('a -> 'b) -> 'a lazy_t -> 'b lazy_t
val from_fun : (unit -> 'a) -> 'a lazy_t
val force_val : 'a lazy_t -> 'a
val lazy_from_fun : (unit -> 'a) -> 'a lazy_t
val lazy_from_val : 'a -> 'a lazy_t
val lazy_is_val : 'a lazy_t -> bool
