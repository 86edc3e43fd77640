metadata: dc.date.submitted
widget: date
label: Date submitted
