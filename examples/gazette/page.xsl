<?xml version="1.0" encoding="UTF-8"?>
<!-- Writes a page from its XML. Add ?format=xml to a page's address to see what it is given. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:s="urn:solander:page" exclude-result-prefixes="s">

  <xsl:variable name="meta" select="/s:page/s:meta"/>
  <xsl:variable name="options" select="/s:page/s:options"/>
  <!-- The first side menu goes under the masthead, and the others go into the footer. -->
  <xsl:variable name="main-menus" select="$options/s:menu[@place = 'top'] | $options/s:menu[@place = 'side'][1]"/>

  <xsl:template match="/s:page">
    <html>
      <head><xsl:copy-of select="$meta/s:head/node()"/></head>
      <body class="gazette">
        <header class="gazette-header">
          <a class="skip" href="#main"><xsl:value-of select="s:text('Skip to the content')"/></a>
          <xsl:apply-templates select="$options/s:control[@name = 'notice']"/>
          <div class="wide">
            <div class="gazette-tools">
              <xsl:apply-templates select="$options/s:control[@name = 'search']"/>
              <xsl:apply-templates select="$options/s:control[@name = 'language-choice']"/>
              <xsl:apply-templates select="$options/s:control[@name = 'account']"/>
            </div>
            <a class="gazette-masthead" href="/"><xsl:apply-templates select="$meta/s:site/s:name"/></a>
            <xsl:for-each select="$options/s:control[@name = 'header']">
              <div class="gazette-motto"><xsl:copy-of select="node()"/></div>
            </xsl:for-each>
            <nav class="gazette-sections" aria-label="{s:text('Menu')}">
              <ul><xsl:apply-templates select="$main-menus/s:link"/></ul>
            </nav>
          </div>
        </header>
        <div class="gazette-page wide">
          <xsl:apply-templates select="$meta/s:crumbs[string($meta/s:title)]"/>
          <xsl:apply-templates select="$options/s:control[@name = 'trail']"/>
          <xsl:apply-templates select="$options/s:actions"/>
          <main id="main" tabindex="-1"><xsl:copy-of select="s:body/node()"/></main>
        </div>
        <footer class="gazette-footer">
          <div class="wide">
            <xsl:variable name="others" select="$options/s:menu[count(. | $main-menus) != count($main-menus)][@place != 'user']"/>
            <xsl:if test="$others">
              <nav id="sidebar" class="gazette-index" aria-label="{s:text('Sidebar')}">
                <xsl:apply-templates select="$others"/>
              </nav>
            </xsl:if>
            <xsl:apply-templates select="$options/s:control[@name = 'footer']"/>
            <xsl:apply-templates select="$options/s:control[@name = 'theme-choice']"/>
            <p><xsl:value-of select="s:text('Runs on Solander, free software for repositories.')"/></p>
          </div>
        </footer>
      </body>
    </html>
  </xsl:template>

  <xsl:template match="s:control"><xsl:copy-of select="node()"/></xsl:template>

  <xsl:template match="s:title | s:name | s:label">
    <span xml:lang="{@xml:lang}"><xsl:value-of select="."/></span>
  </xsl:template>

  <xsl:template match="s:crumbs">
    <nav class="crumbs" aria-label="{s:text('Breadcrumbs')}">
      <ol>
        <li><a href="/"><xsl:value-of select="s:text('Home')"/></a></li>
        <xsl:apply-templates select="s:link"/>
        <li aria-current="page">
          <span id="crumb-title" xml:lang="{$meta/s:title/@xml:lang}"><xsl:value-of select="$meta/s:title"/></span>
        </li>
      </ol>
    </nav>
  </xsl:template>

  <xsl:template match="s:actions">
    <nav class="gazette-actions" aria-label="{s:label}">
      <ul><xsl:apply-templates select="s:link"/></ul>
    </nav>
  </xsl:template>

  <xsl:template match="s:menu">
    <div>
      <xsl:if test="string(s:label)"><h2><xsl:apply-templates select="s:label"/></h2></xsl:if>
      <ul><xsl:apply-templates select="s:link"/></ul>
    </div>
  </xsl:template>

  <xsl:template match="s:link">
    <li><xsl:apply-templates select="." mode="anchor"/></li>
  </xsl:template>

  <xsl:template match="s:link[s:link]">
    <li>
      <details>
        <xsl:if test=".//@current"><xsl:attribute name="open"/></xsl:if>
        <summary><xsl:apply-templates select="s:label"/></summary>
        <ul>
          <xsl:if test="@href"><li><xsl:apply-templates select="." mode="anchor"/></li></xsl:if>
          <xsl:apply-templates select="s:link"/>
        </ul>
      </details>
    </li>
  </xsl:template>

  <xsl:template match="s:link" mode="anchor">
    <a>
      <xsl:copy-of select="@href | s:label/@xml:lang"/>
      <xsl:if test="@current"><xsl:attribute name="aria-current">page</xsl:attribute></xsl:if>
      <xsl:value-of select="s:label"/>
    </a>
  </xsl:template>
</xsl:stylesheet>
