#!/usr/bin/env bash
# Makes the files of this folder from invented data, with GDAL 3.6 and osmium 1.15. It prints where GDAL puts each shapefile.
set -euo pipefail
out=$(cd "$(dirname "$0")" && pwd)
cd "$(mktemp -d)"
pack() { python3 -m zipfile -c "$out/$1" "${@:2}"; }
# Debian adds shift grids that the WebAssembly build lacks. They move these places by up to 3 m.
cp /usr/share/proj/proj.db . && export PROJ_DATA=$PWD

while read -r code x y; do
  printf 'id,x,y\na,%s,%s\n' "$x" "$y" >point.csv
  ogr2ogr "$code.shp" point.csv -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -select id -a_srs "EPSG:$code"
  echo "$code $(ogr2ogr -f CSV /vsistdout/ "$code.shp" -t_srs EPSG:4326 -lco GEOMETRY=AS_XY | tail -1)"
done <<'END'
2053 95000 2899000
3405 588000 2325000
27200 2667000 6482000
31251 80000 237000
5520 1710000 5630000
END
pack grids.zip [0-9]*.{shp,dbf,prj}

cat >roads.csv <<'END'
WKT,id,highway,oneway,opened,width
"LINESTRING (500000 0,501000 0)",007,primary,1,2024-03-04,7.5
"LINESTRING (501000 0,501000 1000)",008,residential,0,,
END
echo 'WKT,String,String,Integer(Boolean),Date,Real' >roads.csvt
printf 'WKT,zone\n"POLYGON ((499000 -1000,499000 1000,501000 1000,501000 -1000,499000 -1000))",z\n' >wards.csv
convert() { ogr2ogr -a_srs EPSG:32631 -oo KEEP_GEOM_COLUMNS=NO "$@"; }
convert roads.shp roads.csv
pack roads.shp.zip roads.{shp,dbf,prj}
convert "$out/roads.fgb" roads.csv -nlt LINESTRING -lco SPATIAL_INDEX=NO
convert -f OpenFileGDB city.gdb roads.csv -nlt MULTILINESTRING
convert -update city.gdb wards.csv -nlt MULTIPOLYGON
pack city.gdb.zip city.gdb

printf 'ncols 3\nnrows 2\nxllcorner 499850\nyllcorner -50\ncellsize 100\nNODATA_value 0\n10 20 30\n40 50 0\n' >grid.asc
gdal_translate -q -a_srs EPSG:32631 -ot Int16 -a_scale 0.5 -a_offset 1 -co COMPRESS=DEFLATE grid.asc "$out/terrain.tif"
gdal_translate -q -a_srs EPSG:32631 -ot Byte -b 1 -b 1 -b 1 grid.asc "$out/picture.tif"

cat >map.opl <<'END'
n1 x1 y50 Thighway=traffic_signals
n2 x1.01 y50
n3 x1.01 y50.01
w7 Thighway=primary Nn1,n2
w8 Thighway=residential Nn2,n3
END
for format in osm osm.pbf; do osmium add-locations-to-ways map.opl --overwrite -o "$out/located.$format"; done
