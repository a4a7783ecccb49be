/** Three streets each way, a kilometre apart, with a zone at two corners and a lane along one side. */
export function town(): Record<string, string> {
  const steps = [0, 0.009, 0.018];
  const lines = steps.flatMap((a) => [steps.map((b) => [b - 25, a]), steps.map((b) => [a - 25, b])]);
  const layer = (features: object[]): string => JSON.stringify({ type: 'FeatureCollection', features });
  const streets = lines.map((coordinates, k) => ({
    type: 'Feature',
    properties: { name: `Street ${k}`, highway: 'primary', lanes: 4 },
    geometry: { type: 'LineString', coordinates },
  }));
  return {
    streets: layer(streets),
    lanes: layer(streets.slice(0, 1)),
    zones: 'zone,lon,lat\nWest,-25,0\nEast,-24.982,0\n',
    od: 'origin,destination,all,bicycle,car_driver\nWest,East,1000,50,600\nEast,West,800,40,500\n',
  };
}
