# Who does which issue, and in which of the next three sprints?

report {
  title  = "The next three sprints"
  profit = "Value"
}

budget {
  unlimited = true
  unit      = "points"
}

table "people" {
  path = "people.csv"
  key  = "name"
}

table "issues" {
  path = "issues.csv"
  key  = "id"
}

timeline "sprint" {
  periods = ["S1", "S2", "S3"]
}

element "issue" {
  for_each    = table.issues
  description = each.value.title
  options     = { person = pieces(each.value.people) }
  duration    = 1
  after       = each.value.blocked_by
  cost        = each.value.points

  # The same work is worth a little more the sooner it is done.
  profit = each.value.value - option.sprint.index
}

# people.csv has a column for each sprint, with the points that a person has time for.
group "load" {
  by    = ["sprint", "person"]
  limit = table.people[each.value.person][each.value.sprint]
}
