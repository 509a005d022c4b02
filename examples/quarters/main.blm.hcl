# Which projects does a retailer run over the next year and a half, and when?
# Compare the scenarios with `blmc compare`.

variable "funding" {
  description = "The share of the planned funds that is granted"
  type        = number
  default     = 1
}

report {
  title  = "Product roadmap"
  profit = "Revenue"
}

# The funds of each quarter are the limit, so there is none overall.
budget {
  unlimited = true
}

table "quarters" {
  path = "quarters.csv"
  key  = "quarter"
}

table "projects" {
  path = "projects.csv"
  key  = "id"
}

timeline "quarter" {
  periods = table.quarters
}

element "project" {
  for_each    = table.projects
  description = each.value.name
  duration    = each.value.quarters
  after       = each.value.after
  deadline    = each.value.due
  required    = each.value.due != null
  cost        = each.value.cost

  # Each quarter of delay loses a twentieth of the revenue.
  profit = each.value.revenue * (1 - 0.05 * option.quarter.index)
}

# A project needs its people in every quarter in which it runs.
constraint "backend" {
  by     = "quarter"
  sum    = "backend"
  timing = "every"
  max    = table.quarters[each.key].backend
}

constraint "apps" {
  by     = "quarter"
  sum    = "apps"
  timing = "every"
  max    = table.quarters[each.key].apps
}

# A further analyst can be hired for a quarter, at a price.
constraint "analysts" {
  by      = "quarter"
  sum     = "analysts"
  timing  = "every"
  max     = table.quarters[each.key].analysts
  penalty = 45000
}

# What a quarter does not spend carries over to the next.
constraint "funds" {
  by         = "quarter"
  sum        = "cost"
  timing     = "spread"
  cumulative = true
  max        = var.funding * table.quarters[each.key].funds
}

scenario "cut" {
  description = "A fifth less money"
  variables   = { funding = 0.8 }
}

scenario "delivery" {
  description = "Same-day delivery is promised to the board"
  require     = ["R14"]
}
