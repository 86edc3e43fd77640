metadata: dc.coverage.temporal
widget: text
label: Period covered
