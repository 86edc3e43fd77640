"""DSpace's discovery.xml: Spring beans, with filters in Solr's query language."""
