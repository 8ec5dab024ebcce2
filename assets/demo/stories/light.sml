<story>
  <title>The light</title>
  <gap>&#160;</gap>
  <para><figure>../pictures/lens.png</figure></para>
  <gap>&#160;</gap>
  <para>A bare flame throws its light everywhere, and most of it is lost to the sky and the rocks.
    The rings of glass around ours, a <term>Fresnel lens</term>, bend nearly all of it into one level
    beam.</para>
  <gap>&#160;</gap>
  <heading>Two flashes, then darkness</heading>
  <para>Every lighthouse has a rhythm of its own, called its <term>character</term>. By counting the
    seconds between flashes, a ship can tell which coast it is looking at.</para>
  <gap>&#160;</gap>
  <para>Next: <link><target>birds.sml</target>the birds of the headland</link>, or go
    <link><target>../index.html</target>back to the start</link>.</para>
</story>
