// Small, sound files of the formats that are not plain tables.
import { gbfs, status } from './bike-share.js';
import { feature, points } from './files.js';

export const OSM_XML = `<?xml version="1.0" encoding="UTF-8"?><osm>
<node id="1" lat="50" lon="1"><tag k="amenity" v="cafe"/></node><node id="2" lat="50.01" lon="1.01"/>
<way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="maxspeed" v="30 mph"/>
<tag k="width" v="7.5"/><tag k="lanes" v="2"/><tag k="oneway" v="yes"/></way></osm>`;

const collection = (...features: object[]) =>
  JSON.stringify({ type: 'FeatureCollection', crs: { properties: { name: 'EPSG:4326' } }, features });

export const STREETS = collection(
  feature('LineString', points('1 50, 1.01 50.01'), { highway: 'primary', lanes: 2, other_tags: '"width"=>"7"' }),
  feature('MultiLineString', [points('1.01 50.01, 1.02 50')], { highway: 'residential', maxspeed: '50;80' }),
);

export const AREAS = collection(
  feature('Polygon', [points('0 0, 4 0, 4 4, 0 0'), points('2 1, 3 1, 3 2, 2 1')], { id: 'a', population: 10 }),
  feature('MultiPolygon', [[points('5 5, 6 5, 6 6, 5 5')]], { id: 'b', population: 20 }),
);

export const WKT = `aadt,wkt\n900,"SRID=27700;LINESTRING Z (358000 173000 1, 358100 173100 2)"
800,"SRID=27700;MULTIPOINT ((358000 173000))"\n700,"SRID=27700;MULTILINESTRING ((358000 173000, 358200 173000))"`;

export const GPX = `<gpx><trk><name>a</name><trkseg><trkpt lat="50" lon="1"><time>2024-01-25T08:00:00Z</time></trkpt>
<trkpt lat="50.01" lon="1.01"><time>2024-01-25T08:03:00Z</time></trkpt></trkseg></trk></gpx>`;

export const TNTP_NET = `<NUMBER OF NODES> 2\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n~ a remark
1 2 100 1 6 0.15 4 0 0 1 ;\n2 1 100 1 6 0.15 4 0 0 1 ;`;
export const TNTP_TRIPS = '<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 9.0\nOrigin 1\n1 : 0.0; 2 : 6.0;\nOrigin 2\n1 : 3.0;';

export const GBFS = [
  `${status('2024-01-31T07:00Z', 3, 0)}\n${status('2024-01-31T07:05Z', 2, 1)}`,
  gbfs('2024-01-31T08:10:00+01:00', [{ station_id: '1', num_vehicles_available: 4, is_renting: true }], '3.0'),
  gbfs(1, [
    { station_id: '1', name: [{ text: 'Torggata', language: 'no' }], short_name: 'T', lon: 10.75, lat: 59.9 },
    { station_id: '2', name: 'Tøyen', lon: 10.77, lat: 59.91 },
  ]),
  JSON.stringify({ last_updated: 1, ttl: 0, data: { system_id: 'a', timezone: 'Europe/Oslo' } }),
];

export const DATES = `n\tx\n1\tThu, 23 Apr 2020 17:30:00 GMT\n2\t23.04.2020 6:30 PM\n3\t2020-04-23T12:30:00.5-05:00\n4\t1587663000\n5\t43944.75`;
export const NUMBERS = 'n\tx\n1\t$1,234.50\n2\t(15%)\n3\t1.5e-3\n4\t12,34,567\n5\t1 000 EUR';

export const KML = `<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>map</name>
<Folder><name>Roads</name><Placemark><name>High Street</name>
  <ExtendedData><Data name="highway"><value>primary</value></Data>
    <SchemaData schemaUrl="#s"><SimpleData name="id">007</SimpleData></SchemaData></ExtendedData>
  <LineString><coordinates>1,50,0
    1.01, 50, 0</coordinates></LineString></Placemark></Folder>
<Folder><name>Wards</name><Placemark>
  <description><![CDATA[<table><tr><td>id</td> <td>z</td></tr></table>]]></description>
  <MultiGeometry><Point><coordinates>9,9</coordinates></Point><Polygon>
    <outerBoundaryIs><LinearRing><coordinates>0,0 4,0 4,4 0,4 0,0</coordinates></LinearRing></outerBoundaryIs>
    <innerBoundaryIs><LinearRing><coordinates>0,0 2,0 2,2 0,2 0,0</coordinates></LinearRing></innerBoundaryIs>
  </Polygon></MultiGeometry></Placemark></Folder>
</Document></kml>`;

export const ESRI_JSON = `{"spatialReference": {"wkid": 4326},
  "fields": [{"name": "id", "type": "esriFieldTypeString"}, {"name": "drawn", "type": "esriFieldTypeDate"}],
  "features": [{"attributes": {"id": "007", "drawn": 1709510400000},
    "geometry": {"rings": [[[0,0],[2,0],[2,2],[0,2],[0,0]], [[0,0],[0,4],[4,4],[4,0],[0,0]]]}}]}`;

export const ASCII_GRID =
  'ncols 2\nnrows 2\nxllcorner 1\nyllcorner 50\ncellsize 0.5\nNODATA_value 0\n10 20.5\n0 -9999\n';
