label: Standard
pages:
- blocks:
  - {input: title}
  - {input: other-titles}
  - {input: authors}
  - kind: row
    blocks:
    - {input: type}
    - {input: language}
  - {input: abstract}
  - {input: keywords}
  - kind: fieldset
    text: Publication details
    blocks:
    - kind: row
      blocks:
      - {input: date-issued}
      - {input: publisher}
    - {input: citation}
    - {input: series}
    - {input: identifiers}
  - kind: fieldset
    text: Context
    blocks:
    - {input: sponsors}
    - {input: notes}
