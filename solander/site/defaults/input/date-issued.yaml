metadata: dc.date.issued
widget: date
label: Date of publication
