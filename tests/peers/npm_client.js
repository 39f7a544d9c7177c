// Asks gesel's own JavaScript client. usage: node npm_client.js URL SPECIES GENES WORDS
import * as gesel from "gesel";

const [url, species, asked, words] = process.argv.slice(2);
const download = (file, start, end) =>
  fetch(`${url}/${file}`, start == null ? {} : { headers: { Range: `bytes=${start}-${end}` } });
gesel.referenceDownload(download);
gesel.geneDownload(download);

const symbols = (await gesel.fetchAllGenes(species)).get("symbol");
const answer = { sets: [], sizes: [], words: {} };
for (let n = 0; n < (await gesel.numberOfSets(species)); n++) {
  const set = await gesel.fetchSingleSet(species, n);
  const members = Array.from(await gesel.fetchGenesForSet(species, n), (gene) => symbols[gene][0]);
  // The client counts a range in characters, so a line that is not ASCII keeps its newline.
  answer.sets.push([set.name, set.description.split("\n")[0], members.sort()]);
  answer.sizes.push(set.size);
}
const genes = (await gesel.searchGenes(species, asked.split(","))).flat();
const name = (n) => answer.sets[n][0];
answer.collections = (await gesel.fetchAllCollections(species)).map((collection) => collection.title);
answer.genes = genes.map((gene) => symbols[gene][0]);
answer.overlaps = Object.fromEntries((await gesel.findOverlappingSets(species, genes)).map((o) => [name(o.id), o.count]));
for (const word of words.split(",")) {
  answer.words[word] = Array.from(new Set(await gesel.searchSetText(species, word)), name).sort();
}
console.log(JSON.stringify(answer));
