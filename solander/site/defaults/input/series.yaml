metadata: dc.relation.ispartofseries
widget: series
label: Series
repeatable: true
