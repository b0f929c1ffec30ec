// Prints what web-ifc makes of a file: each element's extent and volume, and the verdicts.
const fs = require("node:fs");
const web = require("web-ifc");

function trianglesOf(api, model, placed) {
  const geometry = api.GetGeometry(model, placed.geometryExpressID);
  const data = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
  const order = api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
  const matrix = placed.flatTransformation;
  const corners = Array.from(order, (index) => {
    const [a, b, c] = data.subarray(6 * index, 6 * index + 3);
    const [x, y, z] = [0, 1, 2].map(
      (row) => matrix[row] * a + matrix[row + 4] * b + matrix[row + 8] * c + matrix[row + 12],
    );
    return [x, -z, y]; // web-ifc has y upward
  });
  geometry.delete();
  return corners;
}

function sixVolumes([a, b, c]) {
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) -
    a[1] * (b[0] * c[2] - b[2] * c[0]) +
    a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}

async function main() {
  const api = new web.IfcAPI();
  await api.Init();
  const model = api.OpenModel(new Uint8Array(fs.readFileSync(process.argv[2])));
  const elements = {};
  api.StreamAllMeshes(model, (mesh) => {
    const found = { low: Array(3).fill(Infinity), high: Array(3).fill(-Infinity), volume: 0 };
    for (let part = 0; part < mesh.geometries.size(); part++) {
      const corners = trianglesOf(api, model, mesh.geometries.get(part));
      corners.forEach((corner, index) => {
        found.low = found.low.map((least, axis) => Math.min(least, corner[axis]));
        found.high = found.high.map((most, axis) => Math.max(most, corner[axis]));
        if (index % 3 === 0) found.volume += sixVolumes(corners.slice(index, index + 3)) / 6;
      });
    }
    elements[api.GetLine(model, mesh.expressID).GlobalId.value] = found;
  });
  const project = api.GetLine(model, api.GetLineIDsWithType(model, web.IFCPROJECT).get(0));
  const assembly = api.GetLineIDsWithType(model, web.IFCELEMENTASSEMBLY).get(0);
  const sets = await api.properties.getPropertySets(model, assembly, true);
  const result = sets.find((set) => set.Name.value === "RetWall_Result").HasProperties;
  const verdict = Object.fromEntries(result.map((p) => [p.Name.value, p.NominalValue?.value]));
  fs.writeFileSync(process.argv[3], JSON.stringify({ name: project.Name.value, verdict, elements }));
}

main();
