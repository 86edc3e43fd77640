<?xml version="1.0" encoding="utf-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>{{ name|truncate(16, end="", leeway=0) }}</ShortName>
  <LongName>{{ name|truncate(48, end="", leeway=0) }}</LongName>
  <Description>{{ _("Search in %(name)s", name=name[:900]) }}</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <OutputEncoding>UTF-8</OutputEncoding>
  <Url type="text/html" template="{{ origin }}/search?query={searchTerms}"/>
  <Url type="application/atom+xml" template="{{ origin }}/feed.atom?query={searchTerms}&amp;sort=relevance&amp;page={startPage?}"/>
  <Url type="application/opensearchdescription+xml" rel="self" template="{{ origin }}/opensearch.xml"/>
</OpenSearchDescription>
