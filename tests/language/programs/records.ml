type point = { x : float; y : float }
type 'a cell = { mutable contents : 'a; name : string }
type ('a, 'b) labelled = { label : 'a; payload : 'b }
type pixel = { x : int; y : int; colour : int * int * int; }

let origin = { x = 0.; y = 0. }
let black x y = { x; y; colour = 0, 0, 0 }
let norm ({ x; y } : point) = sqrt (x *. x +. y *. y)
let abscissa p = p.x
let shift (p : point) dx = { p with x = p.x +. dx }
let red { colour = (r, _, _); _ } = r
let relabel record label = { record with label }
let exchange a b = let old = a.contents in a.contents <- b.contents; b.contents <- old
let counter = { contents = 0; name = "counter" }
let empty = { contents = []; name = "empty" }
let nothing = { label = None; payload = [] }
let deep r = r.payload.payload.contents.(0).[1]
let rename ({ label = _; payload } as whole) = { label = whole; payload }

type 'a queue = { mutable front : 'a node option; mutable length : int }
and 'a node = { value : 'a; mutable next : 'a node option }

let push value queue =
  queue.front <- Some { value; next = queue.front };
  queue.length <- queue.length + 1

let rec ring = { value = 1; next = Some ring }
let later = empty.contents <- ["settled"]
