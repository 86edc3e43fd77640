metadata: dc.relation.project
widget: link
label: Projects
repeatable: true
