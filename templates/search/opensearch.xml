<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>Tarinasto</ShortName>
  <Description>{% translate "Find your next book by its themes, characters, places and times." %}</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Language>{{ language }}</Language>
  <Image type="image/svg+xml">{{ origin }}{% static "icon.svg" %}</Image>
  <Url type="text/html" template="{{ origin }}{% url 'search' %}?q={searchTerms}"/>
  <Url type="application/x-suggestions+json" template="{{ origin }}{% url 'suggestions' %}?q={searchTerms}"/>
</OpenSearchDescription>
