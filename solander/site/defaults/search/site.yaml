facets:
  - {name: year, size: 3}
  - {name: type}
  - {name: author}
  - {name: subject}
  - {name: entity}
  - {name: collection}
  - {name: language}
  - {name: files}
sorts: [date, oldest, title, added]
