<book id="manual">
  <bookinfo><title>Kettle</title></bookinfo>
  <glossary>
    <glossdiv>
      <title>B</title>
      <para>Words about water.</para>
      <glossentry><glossterm>Boil</glossterm><glossdef><para>To reach 100 °C.</para></glossdef></glossentry>
    </glossdiv>
  </glossary>
</book>
