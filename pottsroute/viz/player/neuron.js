// One node's neuron in one frame, from the solver's own energies. Imports nothing.

/** The sheet that holds this neuron's energies, if it has arrived. */
export function sheetFor(movie, request, arcs) {
  return movie.sheets.find((sheet) => sheet.rows.includes(movie.rowOf(request)) && sheet.arcs.includes(arcs[0]));
}

/** The choices, the escape last, each with its energy, Boltzmann value and actual value. Null if there is no choice. */
export function neuronAt(sheet, frame, rowOfFrames, arcs) {
  const [height, width] = [sheet.rows.length, sheet.arcs.length];
  const row = sheet.rows.indexOf(rowOfFrames);
  const choices = arcs
    .map((arc) => {
      const column = sheet.arcs.indexOf(arc);
      const value = (term) => sheet.values[((frame * sheet.terms.length + term) * height + row) * width + column];
      const terms = Object.fromEntries(sheet.terms.map((name, term) => [name, value(term)]));
      const energy = terms.arc_cost + terms.price + terms.shared + terms.distance + terms.load + terms.loop;
      return { ...terms, arc, energy };
    })
    .filter(({ energy }) => Number.isFinite(energy));
  if (!choices.length) return null;
  const { temperature, step, unit, escape, escaped } = choices[0];
  if (Number.isFinite(escape)) choices.push({ arc: null, energy: escape, neuron: escaped });
  const lowest = Math.min(...choices.map(({ energy }) => energy));
  const weights = choices.map(({ energy }) => Math.exp((lowest - energy) / temperature));
  const sum = weights.reduce((a, b) => a + b);
  choices.forEach((choice, place) => (choice.boltzmann = weights[place] / sum));
  return { choices, temperature, step, unit };
}
