metadata: dc.contributor.author
widget: group
label: Authors
members:
- author
- affiliation
repeatable: true
