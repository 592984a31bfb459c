let cache = ref []
let id x = x
