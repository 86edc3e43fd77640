# Invented, as are the artists and the writers. The Spanish was written by a model.

# title, artist, palette, width, height, description. One without a palette has no picture.
prints:
  - [The old ferry stairs, "Quill, Marian", "", 0, 0, "This print is away for conservation, and has not been photographed."]
  - [Night passage, "Oyelaran, Tunde", night, 1000, 1250, "The pilot cutter goes out under a full moon."]
  - ["Marram Point, August", "Quill, Marian", marsh, 1400, 1000, "The dunes at the end of a dry summer."]
  - [Regatta morning, "Sandvik, Eir", noon, 1200, 1200, "Made for the hundredth Wrenhaven regatta."]
  - [Last light on the bar, "Oyelaran, Tunde", dusk, 1400, 1000, "The boats wait for enough water to cross."]
  - [The herring fleet comes home, "Sandvik, Eir", dawn, 1000, 1250, "Printed in fourteen colours, from a sketch made on the north quay."]

# title and summary, each in Spanish and in English; writer
manuscripts:
  - - "Inventario del almacén de la sal, 1768"
    - Inventory of the salt store, 1768
    - Relación de las fanegas de sal, las pipas de vino y los aparejos que había en el almacén a la muerte de su dueño.
    - A list of the salt, the casks of wine and the tackle that lay in the store when its owner died.
    - Arteaga, Inés de
  - - "Diario de navegación de la Santa Marta, 1774"
    - Log of the Santa Marta, 1774
    - Veintitrés días de Cádiz a Wrenhaven, con los vientos de cada guardia y noticia de un temporal frente a Finisterre.
    - Twenty-three days from Cádiz to Wrenhaven, with the winds of each watch and word of a storm off Finisterre.
    - Belmonte, Gaspar
  - - "Carta de Inés de Arteaga a su factor, 1781"
    - Letter from Inés de Arteaga to her agent, 1781
    - La viuda manda que la sal viaje bajo bandera neutral mientras dure la guerra, y pide a cambio arenques y brea.
    - The widow orders that the salt travel under a neutral flag while the war lasts, and asks for herring and tar in return.
    - Arteaga, Inés de
