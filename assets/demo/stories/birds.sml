<story>
  <title>Sea birds</title>
  <gap>&#160;</gap>
  <para><figure>../pictures/birds.png</figure></para>
  <gap>&#160;</gap>
  <heading>Gannet</heading>
  <para>Large and very white, with <term>black wing tips</term>. It folds up like an arrow and dives
    from high above the water.</para>
  <gap>&#160;</gap>
  <heading>Fulmar</heading>
  <para>It looks like a gull until it flies, on <term>stiff, straight wings</term>, close along the
    cliff.</para>
  <gap>&#160;</gap>
  <heading>Cormorant</heading>
  <para>The dark bird on the rocks with its <term>wings held out</term> to dry.</para>
  <gap>&#160;</gap>
  <para>Next: <link><target>light.sml</target>how the light works</link>, or go
    <link><target>../index.html</target>back to the start</link>.</para>
</story>
