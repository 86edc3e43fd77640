<?xml version="1.0" encoding="utf-8"?>
{% set number = results.search.page %}
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:opensearch="http://a9.com/-/spec/opensearch/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
  <id>{{ id }}</id>
  <title>{{ title }}</title>
  <updated>{{ updated }}</updated>
  <author><name>{{ publisher }}</name></author>
  <link rel="self" type="application/atom+xml" href="{{ feed_url(number) }}"/>
  <link rel="alternate" type="text/html" href="{{ page_url }}"/>
  <link rel="search" type="application/opensearchdescription+xml" href="{{ origin }}/opensearch.xml"/>
  {% if number > 1 %}
  <link rel="previous" type="application/atom+xml" href="{{ feed_url(number - 1) }}"/>
  {% endif %}
  {% if number < results.pages %}
  <link rel="next" type="application/atom+xml" href="{{ feed_url(number + 1) }}"/>
  {% endif %}
  <opensearch:totalResults>{{ results.total }}</opensearch:totalResults>
  <opensearch:startIndex>{{ results.first }}</opensearch:startIndex>
  <opensearch:itemsPerPage>{{ results.search.size }}</opensearch:itemsPerPage>
  {% for scene, work in entries %}
  <entry>
    <id>urn:uuid:{{ work.uuid }}</id>
    <title>{{ scene.title }}</title>
    <updated>{{ scene.item.saved }}</updated>
    <link rel="alternate" type="text/html" href="{{ work.url }}"/>
    {% for author in work.authors[:50] %}
    <author><name>{{ author.name }}</name></author>
    {% endfor %}
    {% if work.issued %}
    <dcterms:issued>{{ work.issued }}</dcterms:issued>
    {% endif %}
    {% if work.genre %}
    <category term="{{ work.genre }}"/>
    {% endif %}
    {% if work.abstract %}
    <summary>{{ work.abstract|truncate(2000, end="…") }}</summary>
    {% endif %}
  </entry>
  {% endfor %}
</feed>
