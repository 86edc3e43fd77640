label: Dataset
pages:
- heading: Describe
  blocks:
  - {input: dataset-type}
  - {input: title}
  - {input: other-titles}
  - {input: authors}
  - {input: abstract}
  - {input: keywords}
  - {input: research-fields}
- heading: Coverage
  blocks:
  - kind: row
    blocks:
    - {input: version}
    - {input: date-issued}
  - {input: places}
  - {input: period}
  - {input: doi}
  - kind: fieldset
    text: Context
    blocks:
    - {input: publications}
    - {input: projects}
    - {input: sponsors}
