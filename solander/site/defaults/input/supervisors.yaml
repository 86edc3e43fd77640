metadata: dc.contributor.advisor
widget: name
label: Supervisors
repeatable: true
