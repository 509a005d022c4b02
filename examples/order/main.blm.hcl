# How many of each part does a workshop order, and from whom, at the least cost?

budget {
  minimize = true
}

table "parts" {
  path = "parts.csv"
  key  = "part"
}

table "offers" {
  path = "offers.csv"
  key  = ["part", "supplier"]
}

element "order" {
  for_each   = table.offers
  cost       = each.value.price
  fixed_cost = each.value.shipping

  # A supplier sells whole packs, and no fewer parts than its minimum.
  units {
    min  = each.value.minimum
    max  = each.value.stock
    step = each.value.pack
  }
}

constraint "need" {
  by     = "part"
  values = keys(table.parts)
  count  = "units"
  min    = table.parts[each.key].needed
}

# Every wheel takes a tyre, so there must be at least as many of those.
constraint "tyres" {
  where = "part = 'tyre'"
  count = "units"

  at_least {
    where = "part = 'wheel'"
    count = "units"
  }
}

constraint "spread" {
  description = "Depend on no supplier too much"
  by          = "supplier"
  sum         = "cost"
  max         = "$9,000"
}
