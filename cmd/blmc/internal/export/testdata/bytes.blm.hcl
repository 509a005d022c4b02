# Sizes in bytes that have no common divisor.
budget {
  limit = "20GB"
}

element "backup" {
  for_each = { a = [6442450967, 4], b = [11811160099, 9], c = [8589934609, 7], d = [3221225473, 2] }
  cost     = "${each.value[0]}B"
  profit   = each.value[1]
}
