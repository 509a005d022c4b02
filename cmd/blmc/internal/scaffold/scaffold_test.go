package scaffold

import (
	"fmt"
	"os/exec"
	"testing"
)

// TestGuesses wants the key, cost, profit and limit with no diagnostic under lint, or else the flags that a refusal offers.
func TestGuesses(t *testing.T) {
	for _, c := range []struct{ name, table, want string }{
		{"items.csv", "id,cost,profit\na,3,1\nb,4,1\nc,5,1\n", "id cost profit 6"},
		{"items.csv", "value,weight,item\n1,30,a\n2,41,b\n3,52,c\n", "item weight value 61"},
		{"2025 plan.csv", "#,x,y\n1,3,1\n2,4,2\n", "--cost x --profit y"},
		{"jobs.tsv", "score\tJob\tTakes\n5\ta\t45m\n6\tb\t2h\n7\tc\t1h30m\n", "Job Takes score 2h6m"},
		{"tasks.csv", "name,storyPoints,businessValue\na,3,-1\nb,4,2\n", "name storyPoints businessValue 4"},
		{"files.csv", "name,size\na,2GiB\na,3GiB\nb,2048MiB\n", " size  3.5GiB"},
		{"données.csv", "Nom;Coût;Voix\né;1,5;2\nè;2,5;3\nê;-1;3\n", "Nom Coût Voix 2.5"},
		{"${odd}.csv", "\"a \"\"${b}\"\"\",cost `net`,in\nx,it's free,1\ny,2,2.5\nz,3,3\nw,1,3\n", "--profit in"},
		{"free.csv", "id,cost,profit\na,0,1\n", "id cost profit 0"},
		{"codes.csv", "id,cost,profit\na,1e-3,1\nb,0.002,1\nc,n/a,2\nd,0.002,1\n", "id cost profit 0.0025"},
		{"centres.csv", "name,cost_center,budget,value per year\na,4100,5,1\nb,4200,3,2\n", "name budget value per year 5"},
		{"issues.csv", "Issue id,Issue key,Hours,Amount,Votes\n11,A-1,9,5,1\n12,A-2,9,3,2\n", "Issue key Amount Votes 5"},
		{"years.csv", "item,2025,2026\n1001,5,1\n1002,3,2\n", "--cost 2025"},
		{"tasks.csv", "Start,Task,Days\n2026-01-01,a,5\n2026-01-02,b,3\n", "Task Days  5"},
		{"typo.csv", "id,cost,profit\na,1,2\nb,8-44,3\nc,2,2\n", "id cost profit 2"},
		{"pandas.csv", ",Fibre,Sugar\nOats,9,1\nRye,7,2\n", "--cost Fibre --profit Sugar"},
		{"counter.csv", ",name,cost,value\n0,a,9,1\n1,b,7,2\n", "name cost value 9"},

		{"${odd}.csv", "\"a \"\"${b}\"\"\",cost `net`,value\nx,it's free,1\ny,2,2.5\nz,3,3\nw,1,3\n", "a \"${b}\" cost `net` value 3"},
		{"pandas.csv", ",Price,Protein\nOats,9,1\nRye,7,2\n", "row_name Price Protein 9"},
		{"left.csv", "name,Omvang,score\na,3,1\nb,8,2\n", "name Omvang score 8"},
		{"left.csv", "name,Risk reduction,score\na,4,1\nb,7,2\n", `--cost "Risk reduction"`},
		{"orders.json", `[{"name": "a", "hind": 4, "parts": [{"price": 1}]}, {"name": "b", "hind": 7, "parts": [{"price": 2}]}]`, "--cost hind"},
		{"two.csv", "Project,Cost,,,Score\n,Design,Build,Total,\na,1,4,5,9\nb,2,6,8,4\nc,3,4,7,6\n", "Project Total Score 10"},
		{"ties.csv", "name,Cost 2026,Cost 2027,score\na,4,1,1\nb,7,2,2\n", `--cost "Cost 2026"`},
		{"twins.csv", "name,Net cost,Gross cost,score\na,4,4,1\nb,7,7,2\n", "name Net cost score 7"},
		{"shirts.csv", "name,Koko,score\na,S,1\nb,XL,2\nc,M,2\n", "name Koko score 8"},
		{"mark.csv", "id;cost;value\na;1.200;3\n", `--decimal ","`},
		{"words.csv", "id,cost,priority\na,1,Someday\nb,1,High\nc,1,Low\n", "--profit priority --scale Low --scale High --scale Someday"},
		{"lists.json", `{"a": [{"id": 1, "cost": 2}], "b": [{"id": 1, "cost": 2}, {"id": 2, "cost": 2}]}`, "--rows b"},
		// Other formats
		{"issues.json", `[{"number": 4, "title": "a", "estimate": 3, "votes": 2}, {"number": 9, "title": "b", "estimate": 5, "votes": 1}]`, "number estimate votes 5"},
		{"issues.jsonl", `{"id": "a", "cost": 3, "value": 2, "needs": []}` + "\n" + `{"id": "b", "cost": 5, "value": 1, "needs": ["a"]}` + "\n" + `{"id": "c", "cost": 1, "value": 1, "needs": ["a", "b"]}`, "id cost value 9"},
		{"plans.json", `{"a": {"price": 3, "score": 2}, "b": {"price": 5, "score": 1}}`, "key price score 5"},
		{"durations.json", `{"t::a": 0.30000000000000004, "t::b": 1.2345678901234567, "t::c": 1.1}`, "key value  1.3"},
		{"report.xml", `<testsuite><testcase classname="t" name="a" time="2.5"/><testcase classname="t" name="b" time="3"><skipped/></testcase></testsuite>`, "id time  2.5s"},
		// Sports
		{"players.csv", "id,cost_change_start,event_points,value_season,now_cost,total_points,now_cost_rank\n1,2,6,0.4,54,80,2\n2,-1,2,0.9,65,42,1\n", "id now_cost total_points 65"},
		{"players.csv", "name,price_change,cost,unit_price,points\na,1,0,5,3\nb,2,0,6,4\n", "name cost points 0"},
		{"players.csv", "name,cost_bonus,price,goals\na,0,5,3\nb,0,6,4\n", "name price goals 6"},
		{"players.csv", "Player,Age,Shirt,Weight (kg),Salary,Points per game\na,24,7,80,$900,21.5\nb,31,9,91,$700,11\n", "Player Salary Points per game $900"},
		{"players.csv", "name,age,market value,goals\na,24,€9M,7\nb,31,€4M,3\n", "name market value goals €9,000,000"},
		{"players.csv", "name,minutes,value,total_points\na,90,55,7\nb,45,60,3\n", "name value total_points 60"},
		// Cities
		{"city.csv", "Fiscal Year,Project,Ward,Fund,Adopted Budget,Latitude\n2026,a,3,110,500,41.2\n2027,b,,120,300,41.9\n", "Project Adopted Budget  500"},
		{"city.csv", "project,budget_year,amount,beat\na,2026,500,7\nb,2026,300,\n", "--profit beat"},
		{"city.csv", "project,cost,sector\n" + "a,1,1\nb,1,2\nc,1,1\nd,1,2\ne,1,1\nf,1,2\ng,1,2\nh,1,2\n", "project cost  4"},
		{"city.csv", "project,cost,seq\na,2,1\nb,2,2\nc,2,3\nd,2,4\ne,2,5\n", "project cost  5"},
		{"city.csv", "project,cost,spent to date,north,east\na,5,1,44,3\nb,3,2,41,9\n", "--profit north"},
		{"city.csv", "project,Prior year cost,Amount requested,Number of votes\na,9,5,44\nb,9,3,41\n", "project Amount requested Number of votes 5"},
		{"city.csv", "project,cost,school\na,5,6\nb,3,14\n", "--profit school"},
		{"city.csv", "project,cost,hectares\na,5,6.5\nb,3,14\n", "--profit hectares"},
		// Clouds
		{"cloud.csv", "Name,Memory,On Demand\ns,1 GiB,$0.25 hourly\nm,4 GiB,$0.75 hourly\n", "Name On Demand  $0.75"},
		{"cloud.csv", "type,vCPUs,memory_gb,price_per_hour\ns,2,4,0.25\nm,8,32,0.75\n", "type price_per_hour vCPUs 0.75"},
		{"cloud.csv", "Plan,Size,Linux,Windows\ns,20 GB,$5/mo,$9/mo\nm,80 GB,$20/mo,$31/mo\n", "--cost Linux --profit Windows"},
		// Trackers
		{"issues.csv", "Key,Votes,Original Estimate,Custom field (Story Points),Business Value\nA,0,,3,9\nB,0,3600,5,4\nC,0,,2,1\n", "Key Custom field (Story Points) Business Value 5"},
		{"issues.csv", "Key,Time Spent,Points,Cost of Delay\nA,60,3,9\nB,120,5,4\n", "Key Points Cost of Delay 5"},
		{"issues.csv", "Parent key,Title,Cycle Number,Time in status (minutes),Estimate\nP1,a,4,500,3\nP2,b,5,20,5\n", "Title Estimate  5"},

		{"headless.csv", "a,1,2\nb,3,4\n", "bad-table at 1"},
		{"words.csv", "id,team\na,x\n", "--cost none"},
		{"header.csv", "id,cost\n", "bad-table at 1"},
		{"broken.csv", "id,cost,profit\na,1,2\nb,#REF!,3\n", "bad-table at 3"},
		{"months.csv", "id,cost,profit\na,1,2\nb,1 month,3\nc,2-3,2\n", "bad-table at 3"},
		{"marks.csv", "id;cost;profit\na;1.5;2\nb;2,5;3\nc;3.5;2\nd;4;1\n", "bad-table at 3"},
		{"clock.csv", "id,Estimated time,impact\na,2:00,1\nb,4:30,2\n", "--unit h"},
		{"unread.csv", "id,Price,stock\na,2 per kg,1\nb,4 per kg,7\n", "bad-table at 2"},
		{"case.csv", "id,cost,value,needs\nA-1,1,1,\nA-2,1,1,a-1\nA-3,1,1,A-1\n", "unknown-reference at 3"},
		{"slip.csv", "id,cost,value,needs\nsearch,1,1,\npage,1,1,serach\nmenu,1,1,page\n", "unknown-reference at 3"},
		{"github.csv", "number,title,comments,reactions\n4,a,3,1\n9,b,0,2\n", "--cost none"},
	} {
		o := draftOf(t, c.name, c.table, Request{})
		got := o.refusal()
		if p := o.proposal; p != nil {
			got += fmt.Sprint(p.Key.Column, " ", p.Cost.Column, " ", p.Profit.Column, " ", p.Unit.Format(p.Limit))
		}
		if got != c.want {
			t.Errorf("%q:\n got %s\nwant %s\n%v", c.table, got, c.want, o)
		}
	}
}

func TestMagnitudeOf(t *testing.T) {
	for header, want := range map[string]magnitude{
		"Cost ($000)": {3, "$"}, "Budget (£'000s)": {3, "£"}, "Cost in thousands": {3, ""}, "Kosten (TEUR)": {3, "EUR"},
		"Coût (k€)": {3, "€"}, "cost_musd": {6, "USD"}, "Capex $M": {6, "$"}, "Kosten in Mio. €": {6, "€"},
		"Price (m)": {6, ""}, "Cost ($000,000)": {6, "$"}, "Cost (USD bn)": {9, "USD"},
		"Length (m)": {}, "Cost per 1,000 residents": {}, "Cost FY2000": {}, "Price ($/m)": {}, "Cost ($)": {},
	} {
		if got := magnitudeOf(header); got != want {
			t.Errorf("%s: got %v, want %v", header, got, want)
		}
	}
}

func TestShellWordSurvivesAShell(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("bash is not installed")
	}
	for _, word := range []string{"cost", "", "Story Points", "Cost ($000)", `it's "a" \ b!`, "a\nb'", "Työmäärä", "*.csv", "`x`"} {
		got, err := exec.CommandContext(t.Context(), bash, "-c", "printf %s "+ShellWord(word)).Output()
		if err != nil || string(got) != word {
			t.Errorf("%s comes out as %q, %v", ShellWord(word), got, err)
		}
	}
}
