metadata: dc.description.sponsorship
widget: link
label: Sponsors
repeatable: true
