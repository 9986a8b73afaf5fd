<?xml version="1.0" encoding="UTF-8"?>
{# Django's own template also looks for dates, priorities and alternates in every URL, which is slower. #}
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
  {% for url in urlset %}
    <url>
      <loc>{{ url.location }}</loc>
    </url>
  {% endfor %}
</urlset>
