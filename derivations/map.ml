let rec map f = function
  | [] -> []
  | x :: rest -> f x :: map f rest
