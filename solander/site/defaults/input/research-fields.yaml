metadata: dc.subject.classification
widget: vocabulary
label: Fields of research
vocabulary: fields_of_research
closed: true
repeatable: true
