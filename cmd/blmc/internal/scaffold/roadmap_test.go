package scaffold

import (
	"strings"
	"testing"
	"time"
)

func TestRoadmaps(t *testing.T) {
	const chain = "id,cost,value,depends on\na,2,20,\nb,2,100,a\nc,2,40,\n"
	const teams = "id,Team,Estimate,value,status,blocked by\na,Web,1d,20,Done,\nb,Web,2d,100,Open,a\nc,Web,2d,40,Open,\nd,Ops,4h,20,Open,\n"
	due := func(first, second string) string {
		return "id,cost,value,Due\na,1,20," + first + "\nb,1,100," + second + "\n"
	}
	long := func(column, first, second string) string {
		return "id,cost,value," + column + "\na,2,20," + first + "\nb,1,100," + second + "\n"
	}
	for name, c := range map[string]struct {
		table      string
		request    Request
		want, note string
	}{
		"after":             {chain, Request{Periods: 3, Limit: "2"}, "a@Q1 b@Q2 c@Q3 = 151", "takes one quarter"},
		"too few periods":   {chain, Request{Periods: 1, Limit: "2"}, "c@Q1 = 40", ""},
		"sprints":           {chain, Request{Periods: 10, Period: "sprint", Limit: "4"}, "a@Sprint 01 b@Sprint 02 c@Sprint 01 = 158", ""},
		"from a day":        {chain, Request{Periods: 2, Period: "month", Start: "2027-12-15", Limit: "4"}, "a@2027-12 b@2028-01 c@2027-12 = 155", ""},
		"rows that run":     {"id,value,Sprints\na,20,2\nb,100,1\n", Request{Periods: 3, Cost: None, Limit: "1"}, "a@Sprint 2..Sprint 3 b@Sprint 1 = 119", ""},
		"teams":             {teams, Request{Periods: 2}, "b@Q1 c@Q2 d@Q1 = 158", ""},
		"teams and a limit": {teams, Request{Periods: 3, Limit: "2d"}, "b@Q1 c@Q2 d@Q3 = 156", ""},
		"spread":            {"id,cost,value,Duration\na,6,100,3\nb,1,20,\n", Request{Periods: 3, Limit: "3"}, "a@Q1..Q3 b@Q1 = 120", ""},
		"ranks":             {"id,cost,priority\na,1,2\nb,1,1\nc,1,\n", Request{Periods: 1, Limit: "1"}, "b@Q1 = 2", ""},

		"due quarters":     {due("Q1", ""), Request{Periods: 2, Limit: "1"}, "a@Q1 b@Q2 = 115", "can end by"},
		"due later":        {due("Q1", "Q4"), Request{Periods: 2, Limit: "1"}, "a@Q1 b@Q2 = 115", `no deadline: "Q4"`},
		"due with years":   {due("Q4 2027", "Q1 2028"), Request{Periods: 2, Limit: "1"}, "a@Q4 2027 b@Q1 2028 = 115", ""},
		"due sprints":      {due("Sprint 41", "Sprint 42"), Request{Periods: 2, Limit: "1"}, "a@Sprint 41 b@Sprint 42 = 115", ""},
		"due numbers":      {due("1", "3"), Request{Periods: 2, Limit: "1"}, "a@1 b@2 = 115", ""},
		"due dates":        {due("31/03/2027", ""), Request{Periods: 2, Limit: "1"}, "a@2027-Q1 b@2027-Q2 = 115", "starts on 2027-01-01"},
		"due in the past":  {due("2024-05-01", "2024-09-30"), Request{Periods: 2, Limit: "1"}, "a@2024-Q2 b@2024-Q3 = 115", ""},
		"overdue":          {due("2026-01-01", "2030-01-01"), Request{Periods: 2, Start: "2027-Q1", Limit: "1"}, "a@2027-Q1 b@2027-Q2 = 115", ""},
		"due weeks":        {due("2027-01-10", ""), Request{Periods: 2, Period: "week", Start: "2027-01-06", Limit: "1"}, "a@2027-W01 b@2027-W02 = 115", ""},
		"due either way":   {due("03/04/2027", ""), Request{Periods: 2}, "--date-order dmy", ""},
		"due, month first": {due("03/04/2027", ""), Request{Periods: 2, DateOrder: "mdy", Limit: "1"}, "a@2027-Q1 b@2027-Q2 = 115", ""},
		"due in words":     {due("soon", "later"), Request{Periods: 2, Limit: "1"}, "a@Q2 b@Q1 = 119", `"Due" is not used`},
		"due ignored":      {due("Q1", ""), Request{Periods: 2, Due: None, Limit: "1"}, "a@Q2 b@Q1 = 119", ""},

		"months":          {long("Duration (months)", "4", "3"), Request{Periods: 2, Limit: "3"}, "a@Q1..Q2 b@Q1 = 120", ""},
		"months in cells": {long("Duration", "2 months", "1 month"), Request{Periods: 2, Limit: "3"}, "a@Month 1..Month 2 b@Month 1 = 120", ""},
		"weeks":           {long("Weeks", "14", "13"), Request{Periods: 2, Limit: "3"}, "a@Q1..Q2 b@Q1 = 120", ""},
		"working days":    {long("Duration", "11 days", "0 days"), Request{Periods: 2, Limit: "3", Period: "sprint"}, "a@Sprint 1..Sprint 2 b@Sprint 1 = 120", "5 working days"},
		"no duration yet": {long("Quarters", "2", "tbd") + "c,1,1,1\n", Request{Periods: 2, Limit: "3"}, "a@Q1..Q2 b@Q1 c@Q1 = 121", `"tbd" takes one`},
	} {
		t.Run(name, func(t *testing.T) {
			c.request.Today = time.Date(2026, time.December, 10, 0, 0, 0, 0, time.UTC)
			draftOf(t, "rows.csv", c.table, c.request).check(t, c.want, c.note)
		})
	}
}

// Whatever can be picked from can be planned, without a warning about what the draft itself has made up.
func TestEveryExportMakesARoadmap(t *testing.T) {
	likeliest := func(q Question) ([]int, error) {
		if q.Optional {
			return nil, nil
		}
		return q.likeliest(), nil
	}
	for name, contents := range exports(t) {
		request := Request{Periods: 6, Today: time.Date(2026, time.January, 5, 0, 0, 0, 0, time.UTC)}
		o := draftAsking(t, name, contents, request, likeliest)
		if o.proposal == nil || len(o.findings) > 0 || !strings.Contains(o.best(t), "@") {
			t.Errorf("%s: %v", name, o)
		}
	}
}
