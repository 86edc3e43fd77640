metadata: thesis.degree.grantor
widget: text
label: Awarding institution
