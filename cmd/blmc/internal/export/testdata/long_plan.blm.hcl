# So many periods that sums get columns of their own, with long names, thirds, units and both sides of a soft bound.
budget {
  minimize = true
  limit    = 90
}

timeline "day" {
  periods = [for day in range(70) : "day ${day}"]
}

element "dig" {
  duration = 3
  cost     = 9 - option.day.index / 10
}

element "pour" {
  duration = 2
  after    = element.dig
  required = true
  cost     = 4 + option.day.index / 3
}

element "sand_from_the_quarry_that_lies_on_the_far_side_of_the_river" {
  options    = { the_lorry_that_carries_it = ["the small blue one", "the large red one"] }
  cost       = 2 + option.the_lorry_that_carries_it.index
  fixed_cost = 5 - 4 * option.the_lorry_that_carries_it.index

  units {
    min  = 1.5
    max  = 9
    step = 0.5
  }
}

constraint "sand" {
  members = element.sand_from_the_quarry_that_lies_on_the_far_side_of_the_river
  count   = "units"
  min     = 3.2
  max     = 4
  penalty = 6
}

constraint "cash" {
  by         = "day"
  members    = [element.dig, element.pour]
  sum        = "cost"
  timing     = "spread"
  cumulative = true
  max        = 0.75
}
