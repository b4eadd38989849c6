<recipe serves="2">
  <title>Tea</title>
  <ingredient id="leaves" unit="tsp">2 of black tea</ingredient>
  <step>Steep the <use ref="leaves"/> <timer minutes="4"/>.</step>
</recipe>
