// Reads lists with the search page's own modules, and prints what it made of each.
// Usage: node read_lists.cjs MODULES SITE < TEXTS.json
const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const { gunzipSync } = require("node:zlib");

async function main(modules, site) {
  const load = (name) => import(pathToFileURL(`${modules}/${name}.js`));
  const [{ readGeneList }, { GeneNames }, { Speller }, { Synonyms }, { Failure }] = await Promise.all(
    ["gene_list", "gene_names", "spellings", "synonyms", "failure"].map(load),
  );
  const rows = (kind) =>
    String(gunzipSync(readFileSync(`${site}/9606_${kind}.tsv.gz`)))
      .split("\n")
      .map((line) => line.split("\t"));
  const names = new GeneNames(["symbol", "entrez", "ensembl"].map(rows));
  const synonyms = new Synonyms(rows("synonyms"), names);
  const database = { taxid: "9606", namesFor: () => names, synonyms: () => synonyms };
  const speller = new Speller(JSON.parse(readFileSync(`${site}/site.json`)).spellings);
  const answers = [];
  for (const text of JSON.parse(readFileSync(0))) {
    try {
      const { genes, report } = await readGeneList(database, speller, text, "the list");
      answers.push({ ...report, genes: [...genes.values()] });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      answers.push({ genes: null, notes: [error.message] });
    }
  }
  console.log(JSON.stringify(answers));
}

main(...process.argv.slice(2));
