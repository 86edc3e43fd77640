metadata: thesis.degree.name
widget: text
label: Degree
hint: Such as Doctor of Philosophy.
required: true
warning: Name the degree.
