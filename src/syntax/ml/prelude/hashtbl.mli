type (!'a, !'b) t
type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }
val create : int -> ('a, 'b) Hashtbl.t
val clear : ('a, 'b) Hashtbl.t -> unit
val reset : ('a, 'b) Hashtbl.t -> unit
val copy : ('a, 'b) Hashtbl.t -> ('a, 'b) Hashtbl.t
val add : ('a, 'b) Hashtbl.t -> 'a -> 'b -> unit
val find : ('a, 'b) Hashtbl.t -> 'a -> 'b
val find_opt : ('a, 'b) Hashtbl.t -> 'a -> 'b option
val find_all : ('a, 'b) Hashtbl.t -> 'a -> 'b list
val mem : ('a, 'b) Hashtbl.t -> 'a -> bool
val remove : ('a, 'b) Hashtbl.t -> 'a -> unit
val replace : ('a, 'b) Hashtbl.t -> 'a -> 'b -> unit
val iter : ('a -> 'b -> unit) -> ('a, 'b) Hashtbl.t -> unit
val filter_map_inplace : ('a -> 'b -> 'b option) -> ('a, 'b) Hashtbl.t -> unit
val fold : ('a -> 'b -> 'c -> 'c) -> ('a, 'b) Hashtbl.t -> 'c -> 'c
val length : ('a, 'b) Hashtbl.t -> int
val randomize : unit -> unit
val is_randomized : unit -> bool
val rebuild : ('a, 'b) Hashtbl.t -> ('a, 'b) Hashtbl.t
val stats : ('a, 'b) Hashtbl.t -> Hashtbl.statistics
val to_seq : ('a, 'b) Hashtbl.t -> ('a * 'b) Seq.t
val to_seq_keys : ('a, 'b) Hashtbl.t -> 'a Seq.t
val to_seq_values : ('a, 'b) Hashtbl.t -> 'b Seq.t
val add_seq : ('a, 'b) Hashtbl.t -> ('a * 'b) Seq.t -> unit
val replace_seq : ('a, 'b) Hashtbl.t -> ('a * 'b) Seq.t -> unit
val of_seq : ('a * 'b) Seq.t -> ('a, 'b) Hashtbl.t
val hash : 'a -> int
val seeded_hash : int -> 'a -> int
val hash_param : int -> int -> 'a -> int
val seeded_hash_param : int -> int -> int -> 'a -> int
