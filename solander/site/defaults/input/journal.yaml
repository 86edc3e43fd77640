metadata: dc.relation.journal
widget: link
label: Journal
