--
-- PostgreSQL database dump
--


-- Dumped from database version 15.20 (Debian 15.20-0+deb12u1)
-- Dumped by pg_dump version 15.20 (Debian 15.20-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: adql; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA adql;


--
-- Name: almagest; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA almagest;


--
-- Name: archive; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA archive;


--
-- Name: night; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA night;


--
-- Name: tap_schema; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA tap_schema;


--
-- Name: pg_sphere; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pg_sphere WITH SCHEMA public;


--
-- Name: EXTENSION pg_sphere; Type: COMMENT; Schema: -; Owner: -
--

COMMENT ON EXTENSION pg_sphere IS 'spherical objects with useful functions, operators and index support';


--
-- Name: pg_trgm; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;


--
-- Name: EXTENSION pg_trgm; Type: COMMENT; Schema: -; Owner: -
--

COMMENT ON EXTENSION pg_trgm IS 'text similarity measurement and index searching based on trigrams';


--
-- Name: add(double precision[], double precision, double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.add(a double precision[], k double precision, b double precision[]) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT ARRAY[a[1] + k * b[1], a[2] + k * b[2], a[3] + k * b[3]] $$;


--
-- Name: add_months(timestamp without time zone, integer); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.add_months(x timestamp without time zone, months integer) RETURNS timestamp without time zone
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT 
    CASE WHEN extract(day FROM x + interval '1 day') = 1
      THEN x + interval '1 day' + make_interval(months => months) - interval '1 day'
      ELSE x + make_interval(months => months)
    END $$;


--
-- Name: angle(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.angle(a double precision[], b double precision[]) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT atan2d(adql.norm(adql.normal(a, b)), adql.dot(a, b)) $$;


--
-- Name: arcs_cross(double precision[], double precision[], double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.arcs_cross(a double precision[], b double precision[], c double precision[], d double precision[]) RETURNS boolean
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE
      ab float8[] := adql.normal(a, b);
      side_c float8 := adql.dot(ab, adql.add(c, -1, a));
      side_d float8 := adql.dot(ab, adql.add(d, -1, a));
      cd float8[]; side_a float8; side_b float8;
    BEGIN
      IF sign(side_c) = sign(side_d) OR least(abs(side_c), abs(side_d)) <= radians(1e-12) * adql.norm(ab) THEN RETURN false; END IF;
      cd := adql.normal(c, d);
      side_a := adql.dot(cd, adql.add(a, -1, c));
      side_b := adql.dot(cd, adql.add(b, -1, c));
      RETURN sign(side_a) = sign(side_d) AND sign(side_b) = sign(side_c)
        AND least(abs(side_a), abs(side_b)) > radians(1e-12) * adql.norm(cd);
    END $$;


--
-- Name: bounds(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.bounds(p double precision[]) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE centre float8[] := '{0,0,0}'; radius float8 := 0;
    BEGIN
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        centre := adql.add(centre, 1, a);
      END LOOP;
    END;
      IF adql.norm(centre) < 1e-6 THEN RETURN '{0,0,180}'; END IF;
      centre := adql.unit(centre);
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        radius := greatest(radius, adql.angle(centre, a));
      END LOOP;
    END;
      RETURN adql.direction(centre) || CASE WHEN radius < 89.9 THEN radius ELSE 180 END;
    END $$;


--
-- Name: box(double precision, double precision, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.box(lon double precision, lat double precision, width double precision, height double precision) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE x float8 := tand(width / 2); y float8 := tand(height / 2);
    BEGIN
      IF NOT (width > 0 AND width < 180 AND height > 0 AND height < 180) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('The width and height of a BOX must be above 0 and below 180 degrees, not %s and %s.', width, height);
      END IF;
      RETURN adql.from_tangent_plane(lon, lat, -x, -y) || adql.from_tangent_plane(lon, lat, -x, y)
        || adql.from_tangent_plane(lon, lat, x, y) || adql.from_tangent_plane(lon, lat, x, -y);
    END $$;


--
-- Name: centroid(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.centroid(p double precision[]) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE moment float8[] := '{0,0,0}'; winding float8 := sign(adql.signed_area(p));
    BEGIN
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        moment := adql.add(moment, winding * adql.angle(a, b), adql.unit(adql.normal(a, b)));
      END LOOP;
    END;
      RETURN adql.direction(moment);
    END $$;


--
-- Name: change_frame(double precision[], text, text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.change_frame(shape double precision[], source text, target text) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE s float8[] := adql.icrs_axes(source); t float8[] := adql.icrs_axes(target); v float8[];
    BEGIN
      FOR i IN 1 .. cardinality(shape) - 1 BY 2 LOOP
        v := adql.vector(shape[i], shape[i + 1]);
        IF source = 'FK4' THEN v := adql.add(v, -1, '{-1.625574e-6, -3.191905e-7, -1.384291e-7}'); END IF;
        v := ARRAY[adql.dot(s[1:3], v), adql.dot(s[4:6], v), adql.dot(s[7:9], v)];
        v := adql.add(adql.add(adql.add('{0,0,0}', v[1], t[1:3]), v[2], t[4:6]), v[3], t[7:9]);
        IF target = 'FK4' THEN v := adql.add(v, 1, '{-1.625574e-6, -3.191905e-7, -1.384291e-7}'); END IF;
        shape[i : i + 1] := adql.direction(v);
      END LOOP;
      RETURN shape;
    END $$;


--
-- Name: circle(double precision, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.circle(lon double precision, lat double precision, radius double precision) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN lon + lat + radius IS NOT NULL THEN ARRAY[adql.wrap(lon), lat, radius] END $$;


--
-- Name: cross(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql."cross"(a double precision[], b double precision[]) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT ARRAY[a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1]] $$;


--
-- Name: depth(double precision, double precision, double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.depth(lon double precision, lat double precision, p double precision[]) RETURNS double precision
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE v float8[] := adql.vector(lon, lat); nearest float8 := 180; pole float8[];
    BEGIN
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        
        pole := adql.normal(a, b);
        nearest := least(nearest, adql.angle(v, a));
        IF adql.dot(adql.normal(a, v), pole) > 0 AND adql.dot(adql.normal(v, b), pole) > 0 THEN
          nearest := least(nearest, abs(90 - adql.angle(v, adql.unit(pole))));
        END IF;
      END LOOP;
    END;
      RETURN CASE WHEN adql.encloses(p, v) THEN nearest ELSE -nearest END;
    END $$;


--
-- Name: direction(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.direction(v double precision[]) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT adql.point(atan2d(v[2], v[1]), atan2d(v[3], sqrt(v[1] * v[1] + v[2] * v[2]))) $$;


--
-- Name: distance(double precision, double precision, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.distance(lon1 double precision, lat1 double precision, lon2 double precision, lat2 double precision) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT 2 * atan2d(
      sqrt((sind((lat2 - lat1) / 2) * cosd((lon2 - lon1) / 2)) ^ 2 + (cosd((lat2 + lat1) / 2) * sind((lon2 - lon1) / 2)) ^ 2),
      sqrt((cosd((lat2 - lat1) / 2) * cosd((lon2 - lon1) / 2)) ^ 2 + (sind((lat2 + lat1) / 2) * sind((lon2 - lon1) / 2)) ^ 2)) $$;


--
-- Name: dot(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.dot(a double precision[], b double precision[]) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT a[1] * b[1] + a[2] * b[2] + a[3] * b[3] $$;


--
-- Name: encloses(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.encloses(p double precision[], v double precision[]) RETURNS boolean
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE total float8 := 0; to_a float8[]; to_b float8[]; normal float8[]; sine float8; cosine float8;
    BEGIN
      IF v[1] = 'NaN' THEN RETURN false; END IF;
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        
        to_a := adql.add(a, -1, v);
        to_b := adql.add(b, -1, v);
        normal := adql.cross(to_a, to_b);
        sine := adql.dot(v, normal);
        cosine := adql.dot(to_a, to_b);
        IF adql.norm(to_a) <= radians(1e-12) THEN RETURN true; END IF;
        IF cosine <= 0 AND abs(sine) <= radians(1e-12) * adql.norm(adql.normal(a, b)) THEN RETURN true; END IF;
        total := total + atan2(sine, cosine);
      END LOOP;
    END;
      RETURN abs(total) > pi();
    END $$;


--
-- Name: escape_bytes(text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.escape_bytes(x text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT string_agg(CASE WHEN c ~ '[A-Za-z0-9._~/-]' THEN c
      ELSE upper(regexp_replace(encode(convert_to(c, 'UTF8'), 'hex'), '(..)', '%' || chr(92) || '1', 'g')) END, '' ORDER BY n)
    FROM regexp_split_to_table(x, '') WITH ORDINALITY AS characters (c, n) $$;


--
-- Name: far_cap(double precision, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.far_cap(lon double precision, lat double precision, radius double precision) RETURNS public.scircle
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN radius > 89.99 THEN scircle(spoint(radians(lon + 180), radians(-lat)), radians(90)) END $$;


--
-- Name: from_tangent_plane(double precision, double precision, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.from_tangent_plane(lon double precision, lat double precision, x double precision, y double precision) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT adql.direction(adql.add(adql.add(adql.vector(lon, lat), x, adql.vector(lon + 90, 0)), y, adql.vector(lon, lat + 90))) $$;


--
-- Name: healpix_centre(integer, bigint); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.healpix_centre(level integer, cell bigint) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE centre spoint;
    BEGIN
      IF level NOT BETWEEN 0 AND 29 OR cell < 0 OR cell >= 12::int8 << (2 * level) THEN
        RAISE invalid_parameter_value USING MESSAGE = format('There is no HEALPix cell %s at order %s.', cell, level);
      END IF;
      centre := centre_of_healpix_nest(level, cell);
      RETURN adql.point(degrees(long(centre)), degrees(lat(centre)));
    END $$;


--
-- Name: healpix_index(integer, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.healpix_index(level integer, lon double precision, lat double precision) RETURNS bigint
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT healpix_nest(level, spoint(radians(nullif(lon, 'NaN')), radians(nullif(lat, 'NaN')))) $$;


--
-- Name: icrs_axes(text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.icrs_axes(frame text) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE frame WHEN 'ICRS' THEN '{1,0,0,0,1,0,0,0,1}'::float8[] WHEN 'GALACTIC' THEN '{-0.054875657713,0.494109437193,-0.86766613756,-0.873437051956,-0.444829721223,-0.198076337273,-0.483835073617,0.746982183987,0.455983813687}'::float8[] WHEN 'ECLIPTIC' THEN '{1,3.289700416258e-8,-1.020704472071e-7,-7.078369026538e-8,0.917482129915,-0.397776999444,8.056213977613e-8,0.397776999444,0.917482129915}'::float8[] WHEN 'FK4' THEN '{0.9999256809515,-0.01118137220385,-0.004858959705285,0.01118137175388,0.9999374861373,-0.00002725853209427,0.004858960740739,-0.00002707332853597,0.9999881948141}'::float8[] END $$;


--
-- Name: instr(text, text, integer, integer); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.instr(x text, part text, start integer, occurrence integer) RETURNS integer
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE place int4 := CASE WHEN start < 0 THEN length(x) + start + 1 ELSE start END;
    BEGIN
      IF occurrence < 1 THEN RAISE invalid_parameter_value USING MESSAGE = format('The occurrence in INSTR must be 1 or more, not %s.', occurrence); END IF;
      IF part = '' THEN RETURN NULL; END IF;
      WHILE place BETWEEN 1 AND length(x) LOOP
        IF substr(x, place, length(part)) = part THEN occurrence := occurrence - 1; END IF;
        IF occurrence = 0 THEN RETURN place; END IF;
        place := place + sign(start);
      END LOOP;
      RETURN 0;
    END $$;


--
-- Name: is_visible(anyelement, anycompatible, text, text[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.is_visible(day anyelement, months anycompatible, program text, programs text[]) RETURNS boolean
    LANGUAGE plpgsql STABLE COST 1e-30 PARALLEL SAFE
    AS $$ BEGIN
    RETURN program = ANY (programs) OR CASE WHEN months BETWEEN 0 AND 100000 AND day < current_date + 1
      THEN day::date + make_interval(months => ceil(months)::int4) <= current_date END;
  END $$;


--
-- Name: iso_text(date); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.iso_text(x date) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT to_char(x::timestamp, 'YYYY-MM-DD') $$;


--
-- Name: iso_text(timestamp without time zone); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.iso_text(x timestamp without time zone) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT to_char(x, 'YYYY-MM-DD"T"HH24:MI:SS') || rtrim(to_char(x, '.US'), '.0') $$;


--
-- Name: near_cap(double precision, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.near_cap(lon double precision, lat double precision, radius double precision) RETURNS public.scircle
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT scircle(spoint(radians(lon), radians(lat)), radians(float8smaller(float8larger(radius, 0) + 1e-6, 90))) $$;


--
-- Name: norm(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.norm(a double precision[]) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT sqrt(adql.dot(a, a)) $$;


--
-- Name: normal(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.normal(a double precision[], b double precision[]) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT adql.cross(a, adql.add(b, -1, a)) $$;


--
-- Name: outlines_cross(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.outlines_cross(p double precision[], q double precision[]) RETURNS boolean
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    BEGIN
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        
    DECLARE c float8[]; d float8[] := adql.vector(q[1], q[2]); BEGIN
      FOR c_index IN 1 .. cardinality(q) / 2 LOOP
        c := d;
        d := adql.vector(q[2 * c_index % cardinality(q) + 1], q[2 * c_index % cardinality(q) + 2]);
        IF adql.arcs_cross(a, b, c, d) THEN RETURN true; END IF;
      END LOOP;
    END;
      END LOOP;
    END;
      RETURN false;
    END $$;


--
-- Name: point(double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.point(lon double precision, lat double precision) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN lon + lat IS NOT NULL THEN ARRAY[adql.wrap(lon), lat] END $$;


--
-- Name: polygon(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.polygon(coordinates double precision[]) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE p float8[] := '{}'; perimeter float8 := 0;
    BEGIN
      IF array_position(coordinates, NULL) IS NOT NULL THEN RETURN NULL; END IF;
      
    DECLARE a float8[]; b float8[] := adql.vector(coordinates[1], coordinates[2]); BEGIN
      FOR a_index IN 1 .. cardinality(coordinates) / 2 LOOP
        a := b;
        b := adql.vector(coordinates[2 * a_index % cardinality(coordinates) + 1], coordinates[2 * a_index % cardinality(coordinates) + 2]);
        
        IF adql.angle(a, b) > 180 - 1e-12 THEN
          RAISE invalid_parameter_value USING MESSAGE = format('Edge %s of a POLYGON joins opposite points of the sky. Add a vertex between them.', a_index);
        ELSIF adql.angle(a, b) > 1e-12 THEN
          p := p || adql.point(coordinates[2 * a_index - 1], coordinates[2 * a_index]);
          perimeter := perimeter + radians(adql.angle(a, b));
        END IF;
      END LOOP;
    END;
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        
    DECLARE c float8[]; d float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR c_index IN 1 .. cardinality(p) / 2 LOOP
        c := d;
        d := adql.vector(p[2 * c_index % cardinality(p) + 1], p[2 * c_index % cardinality(p) + 2]);
        
        EXIT WHEN c_index >= a_index - 1;
        IF adql.arcs_cross(a, b, c, d) THEN
          RAISE invalid_parameter_value USING MESSAGE = format('Edges %s and %s of a POLYGON cross each other. List the vertices in order around it.', c_index, a_index);
        END IF;
      END LOOP;
    END;
      END LOOP;
    END;
      IF cardinality(p) < 6 OR abs(adql.signed_area(p)) <= radians(1e-12) * perimeter THEN
        RAISE invalid_parameter_value USING MESSAGE = format('A POLYGON has no area: its vertices lie on one line.');
      END IF;
      RETURN p;
    END $$;


--
-- Name: polygon_area(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.polygon_area(p double precision[]) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT degrees(degrees(abs(adql.signed_area(p)))) $$;


--
-- Name: polygon_in_polygon(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.polygon_in_polygon(p double precision[], q double precision[]) RETURNS boolean
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    BEGIN
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        
        IF NOT (adql.encloses(q, a) AND adql.encloses(q, adql.unit(adql.add(a, 1, b)))) THEN RETURN false; END IF;
      END LOOP;
    END;
      RETURN NOT adql.outlines_cross(p, q);
    END $$;


--
-- Name: polygons_overlap(double precision[], double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.polygons_overlap(p double precision[], q double precision[]) RETURNS boolean
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    BEGIN
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        IF adql.encloses(q, a) THEN RETURN true; END IF;
      END LOOP;
    END;
      
    DECLARE a float8[]; b float8[] := adql.vector(q[1], q[2]); BEGIN
      FOR a_index IN 1 .. cardinality(q) / 2 LOOP
        a := b;
        b := adql.vector(q[2 * a_index % cardinality(q) + 1], q[2 * a_index % cardinality(q) + 2]);
        IF adql.encloses(p, a) THEN RETURN true; END IF;
      END LOOP;
    END;
      RETURN adql.outlines_cross(p, q);
    END $$;


--
-- Name: propagate(double precision, double precision, double precision, double precision, double precision, double precision, double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.propagate(ra double precision, de double precision, parallax double precision, pmra double precision, pmde double precision, rv double precision, ref_epoch double precision, out_epoch double precision) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE
    AS $$ 
    DECLARE
      step float8 := radians((out_epoch - ref_epoch) / 3.6e6);
      outward float8 := 1 + step * coalesce(rv * parallax, 0) / 4.740470463533348;
      v float8[] := adql.add('{0,0,0}', outward, adql.vector(ra, de));
    BEGIN
      v := adql.add(v, step * coalesce(pmra, 0), adql.vector(ra + 90, 0));
      RETURN adql.direction(adql.add(v, step * coalesce(pmde, 0), adql.vector(ra, de + 90)));
    END $$;


--
-- Name: read_iso_time(text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.read_iso_time(x text) RETURNS timestamp without time zone
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $_$ 
    DECLARE parts text[] := regexp_match(btrim(x), '^([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})(?:[T ]+([0-9]{1,2})(?::([0-9]{1,2})(?::([0-9]{1,2})([.][0-9]{1,30})?)?)? ?(?:([+-])([0-9]{2}):?([0-9]{2})?)?)? ?Z?$', 'i');
    BEGIN
      IF btrim(x) = '' THEN RETURN NULL; END IF;
      IF parts IS NULL THEN RAISE invalid_parameter_value USING MESSAGE = format('The text "%s" is not a date such as 2014-09-06T03:00:00.', left(x, 60)); END IF;
      RETURN make_timestamp(parts[1]::int4, parts[2]::int4, parts[3]::int4, coalesce(parts[4]::int4, 0),
          coalesce(parts[5]::int4, 0), concat('0', parts[6], parts[7])::float8)
        - coalesce((parts[8] || parts[9] || ':' || coalesce(parts[10], '00'))::interval, '0');
    END $_$;


--
-- Name: read_number(text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.read_number(x text) RETURNS numeric
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $_$ SELECT CASE WHEN btrim(x) ~ '^[+-]?([0-9]+([.][0-9]*)?|[.][0-9]+)([eE][+-]?[0-9]{1,3})?$' THEN x::numeric END $_$;


--
-- Name: read_sexagesimal(text, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.read_sexagesimal(x text, degrees_per_unit double precision) RETURNS double precision
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $_$ 
    DECLARE
      plain text := replace(lower(btrim(x)), '−', '-');
      parts text[] := coalesce(regexp_match(plain, '^([+-]?) *([0-9]{1,3})[ :hd°]+([0-9]{1,2}(?:[.][0-9]{0,30})?)(?:[ :m''′]+([0-9]{1,2}(?:[.][0-9]{0,30})?)?)?[ s"″]*$'), regexp_match(plain, '^([+-]?)([0-9]{2,3})([0-9]{2})([0-9]{2}(?:[.][0-9]{0,30})?)$'));
    BEGIN
      IF parts[3]::float8 >= 60 OR parts[4]::float8 > 60 THEN RETURN NULL; END IF;
      RETURN (parts[1] || '1')::float8 * degrees_per_unit
        * (parts[2]::float8 * 3600 + parts[3]::float8 * 60 + coalesce(parts[4]::float8, 0)) / 3600;
    END $_$;


--
-- Name: read_shape(text, text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.read_shape(x text, kind text) RETURNS double precision[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE n float8[] := ARRAY(SELECT adql.read_number(word) FROM regexp_split_to_table(btrim(x), '[[:space:]]+') AS word);
    BEGIN
      IF array_position(n, NULL) IS NULL AND abs(n[2]) <= 90 THEN
        IF kind = 'point' AND cardinality(n) = 2 THEN RETURN adql.point(n[1], n[2]); END IF;
        IF kind = 'circle' AND cardinality(n) = 3 AND n[3] BETWEEN 0 AND 180 THEN RETURN adql.circle(n[1], n[2], n[3]); END IF;
        IF kind = 'polygon' AND cardinality(n) >= 6 AND cardinality(n) % 2 = 0 THEN RETURN adql.polygon(n); END IF;
      END IF;
      RAISE invalid_parameter_value USING MESSAGE = format('The text "%s" is not a %s. Give its numbers in degrees, with spaces between.', left(x, 60), kind);
    END $$;


--
-- Name: read_time(text, text, text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.read_time(x text, pattern text, template text) RETURNS timestamp without time zone
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    SET "TimeZone" TO 'GMT'
    AS $$ 
    DECLARE fields text[] := regexp_match(x, pattern);
    BEGIN
      IF btrim(x) = '' THEN RETURN NULL; END IF;
      IF fields IS NULL THEN RAISE invalid_parameter_value USING MESSAGE = format('The text "%s" does not fit the date mask.', left(x, 60)); END IF;
      RETURN to_timestamp(array_to_string(fields, ' '), template);
    END $$;


--
-- Name: require_number(text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.require_number(x text) RETURNS numeric
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE number numeric := adql.read_number(x);
    BEGIN
      IF number IS NULL AND btrim(x) <> '' THEN RAISE invalid_parameter_value USING MESSAGE = format('The text "%s" is not a number.', left(x, 60)); END IF;
      RETURN number;
    END $$;


--
-- Name: round(double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.round(x double precision) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN abs(x - trunc(x)) = 0.5 THEN trunc(x) + sign(x) ELSE round(x) END $$;


--
-- Name: signed_area(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.signed_area(p double precision[]) RETURNS double precision
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ 
    DECLARE apex float8[] := adql.vector(p[1], p[2]); total float8 := 0;
    BEGIN
      
    DECLARE a float8[]; b float8[] := adql.vector(p[1], p[2]); BEGIN
      FOR a_index IN 1 .. cardinality(p) / 2 LOOP
        a := b;
        b := adql.vector(p[2 * a_index % cardinality(p) + 1], p[2 * a_index % cardinality(p) + 2]);
        
        total := total + 2 * atan2(
          adql.dot(apex, adql.cross(adql.add(a, -1, apex), adql.add(b, -1, apex))),
          1 + adql.dot(apex, a) + adql.dot(a, b) + adql.dot(b, apex));
      END LOOP;
    END;
      RETURN total - 4 * pi() * round(total / (4 * pi()));
    END $$;


--
-- Name: substr(text, integer, integer); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.substr(x text, start integer, length integer) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT 
    CASE WHEN length > 0 AND start >= -length(x) THEN
      nullif(left(substr(x, CASE WHEN start < 0 THEN length(x) + start + 1 ELSE greatest(start, 1) END), length), '')
    END $$;


--
-- Name: unit(double precision[]); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.unit(a double precision[]) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT adql.add('{0,0,0}', 1 / adql.norm(a), a) $$;


--
-- Name: url_escape(text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.url_escape(x text) RETURNS text
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN x ~ '[^A-Za-z0-9._~/-]' THEN adql.escape_bytes(x) ELSE x END $$;


--
-- Name: vector(double precision, double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.vector(lon double precision, lat double precision) RETURNS double precision[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN lon + lat IS NOT NULL THEN ARRAY[cosd(lat) * cosd(lon), cosd(lat) * sind(lon), sind(lat)] END $$;


--
-- Name: whole_pattern(text, text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.whole_pattern(pattern text, mark text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ BEGIN
      IF (length(pattern) - length(rtrim(pattern, mark))) % 2 = 1 THEN RAISE invalid_escape_sequence; END IF;
      RETURN pattern;
    END $$;


--
-- Name: with_cost(anyelement); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.with_cost(x anyelement) RETURNS anyelement
    LANGUAGE sql STABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN now() IS NOT NULL THEN x END $$;


--
-- Name: words(text); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.words(x text) RETURNS text[]
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT array_remove(regexp_split_to_array(lower(x), '[^[:alnum:]]+'), '') $$;


--
-- Name: wrap(double precision); Type: FUNCTION; Schema: adql; Owner: -
--

CREATE FUNCTION adql.wrap(lon double precision) RETURNS double precision
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    AS $$ SELECT CASE WHEN lon >= 0 AND lon < 360 THEN lon WHEN lon - 360 * floor(lon / 360) = 360 THEN 0 ELSE lon - 360 * floor(lon / 360) END $$;


--
-- Name: announce_catalog(); Type: FUNCTION; Schema: almagest; Owner: -
--

CREATE FUNCTION almagest.announce_catalog() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
        BEGIN NOTIFY almagest_catalog; RETURN NULL; END
      $$;


--
-- Name: announce_job(); Type: FUNCTION; Schema: almagest; Owner: -
--

CREATE FUNCTION almagest.announce_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
        BEGIN PERFORM pg_notify('almagest_jobs', OLD.id); RETURN NULL; END
      $$;


--
-- Name: count_usage(); Type: FUNCTION; Schema: almagest; Owner: -
--

CREATE FUNCTION almagest.count_usage() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
        DECLARE
          more int4 := coalesce((NEW.phase IN ('PENDING', 'QUEUED'))::int4, 0) - coalesce((OLD.phase IN ('PENDING', 'QUEUED'))::int4, 0);
          bytes float8 := coalesce(NEW.stored_bytes, 0) - coalesce(OLD.stored_bytes, 0);
        BEGIN
          INSERT INTO almagest.usage AS u VALUES (coalesce(NEW.account, OLD.account), more, bytes)
          ON CONFLICT (account) DO UPDATE SET waiting = u.waiting + more, stored_bytes = u.stored_bytes + bytes;
          IF TG_OP = 'DELETE' THEN
            DELETE FROM almagest.usage WHERE account = OLD.account AND waiting = 0 AND stored_bytes = 0;
          END IF;
          RETURN NULL;
        END
      $$;


--
-- Name: total_job(); Type: FUNCTION; Schema: almagest; Owner: -
--

CREATE FUNCTION almagest.total_job() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
        DECLARE took float8 := coalesce(extract(epoch FROM NEW.ended_at - NEW.started_at), 0);
        BEGIN
          INSERT INTO almagest.job_totals AS t
          SELECT NEW.phase, min(bound), 1, took, NEW.row_count, NEW.stored_bytes
          FROM unnest('{0.1,1,10,60,600,3600,Infinity}'::float8[]) AS bound WHERE took <= bound
          ON CONFLICT (phase, at_most_seconds) DO UPDATE SET jobs = t.jobs + 1, seconds = t.seconds + took,
            rows = t.rows + excluded.rows, bytes = t.bytes + excluded.bytes;
          RETURN NULL;
        END
      $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: facts; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.facts (
    name text NOT NULL,
    value text NOT NULL
);


--
-- Name: job_totals; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.job_totals (
    phase text NOT NULL,
    at_most_seconds double precision NOT NULL,
    jobs double precision NOT NULL,
    seconds double precision NOT NULL,
    rows double precision NOT NULL,
    bytes double precision NOT NULL
);


--
-- Name: jobs; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.jobs (
    id text NOT NULL,
    visitor text,
    run_id text,
    phase text NOT NULL,
    parameters json NOT NULL,
    execution_duration integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    ended_at timestamp with time zone,
    destroy_at timestamp with time zone NOT NULL,
    attempt integer DEFAULT 0 NOT NULL,
    heartbeat_at timestamp with time zone,
    row_count double precision DEFAULT 0 NOT NULL,
    result json,
    error text,
    owner text,
    service_url text DEFAULT ''::text NOT NULL,
    account text DEFAULT ''::text NOT NULL,
    lane text DEFAULT ''::text NOT NULL,
    queued_at timestamp with time zone,
    interruptions integer DEFAULT 0 NOT NULL,
    stored_bytes double precision DEFAULT 0 NOT NULL,
    CONSTRAINT jobs_phase_check CHECK ((phase = ANY (ARRAY['PENDING'::text, 'QUEUED'::text, 'EXECUTING'::text, 'COMPLETED'::text, 'ERROR'::text, 'ABORTED'::text])))
);


--
-- Name: login_attempts; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.login_attempts (
    key text NOT NULL,
    count integer NOT NULL,
    forget_at timestamp with time zone NOT NULL
);


--
-- Name: migrations; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);


--
-- Name: migrations_id_seq; Type: SEQUENCE; Schema: almagest; Owner: -
--

CREATE SEQUENCE almagest.migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: migrations_id_seq; Type: SEQUENCE OWNED BY; Schema: almagest; Owner: -
--

ALTER SEQUENCE almagest.migrations_id_seq OWNED BY almagest.migrations.id;


--
-- Name: tokens; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.tokens (
    id text NOT NULL,
    hash text NOT NULL,
    owner text NOT NULL,
    kind text NOT NULL,
    label text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    CONSTRAINT tokens_kind_check CHECK ((kind = ANY (ARRAY['api'::text, 'session'::text])))
);


--
-- Name: usage; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.usage (
    account text NOT NULL,
    waiting integer NOT NULL,
    stored_bytes double precision NOT NULL
);


--
-- Name: users; Type: TABLE; Schema: almagest; Owner: -
--

CREATE TABLE almagest.users (
    name text NOT NULL,
    password_hash text NOT NULL,
    programs text[] DEFAULT '{}'::text[] NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);


--
-- Name: frames; Type: TABLE; Schema: archive; Owner: -
--

CREATE TABLE archive.frames (
    id text NOT NULL,
    ra double precision,
    "dec" double precision,
    day date,
    file text,
    months integer,
    program text
)
WITH (toast_tuple_target='8160');


--
-- Name: stars; Type: TABLE; Schema: archive; Owner: -
--

CREATE TABLE archive.stars (
    id integer NOT NULL,
    name text,
    ra double precision,
    "dec" double precision,
    mag real,
    seen timestamp without time zone
)
WITH (toast_tuple_target='8160');


--
-- Name: headers; Type: TABLE; Schema: night; Owner: -
--

CREATE TABLE night.headers (
    filehand text NOT NULL,
    ra double precision,
    "dec" double precision,
    utdatetime timestamp without time zone,
    file_size bigint,
    file_modified timestamp without time zone,
    simple boolean,
    bitpix integer,
    naxis integer,
    object text
)
WITH (toast_tuple_target='8160');


--
-- Name: notes; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.notes (
    id integer,
    note text
);


--
-- Name: columns; Type: TABLE; Schema: tap_schema; Owner: -
--

CREATE TABLE tap_schema.columns (
    table_name text NOT NULL,
    column_name text NOT NULL,
    datatype text NOT NULL,
    arraysize text,
    xtype text,
    size integer,
    description text,
    utype text,
    unit text,
    ucd text,
    indexed integer NOT NULL,
    principal integer NOT NULL,
    std integer NOT NULL,
    column_index integer,
    bare_name text NOT NULL,
    stored_name text NOT NULL,
    value_type text NOT NULL,
    needs_cast boolean NOT NULL
);


--
-- Name: key_columns; Type: TABLE; Schema: tap_schema; Owner: -
--

CREATE TABLE tap_schema.key_columns (
    key_id text NOT NULL,
    from_column text NOT NULL,
    target_column text NOT NULL
);


--
-- Name: keys; Type: TABLE; Schema: tap_schema; Owner: -
--

CREATE TABLE tap_schema.keys (
    key_id text NOT NULL,
    from_table text NOT NULL,
    target_table text NOT NULL,
    description text,
    utype text
);


--
-- Name: schemas; Type: TABLE; Schema: tap_schema; Owner: -
--

CREATE TABLE tap_schema.schemas (
    schema_name text NOT NULL,
    utype text,
    description text,
    schema_index integer
);


--
-- Name: tables; Type: TABLE; Schema: tap_schema; Owner: -
--

CREATE TABLE tap_schema.tables (
    schema_name text NOT NULL,
    table_name text NOT NULL,
    table_type text NOT NULL,
    utype text,
    description text,
    table_index integer,
    bare_schema text NOT NULL,
    bare_name text NOT NULL,
    row_count bigint,
    examples json DEFAULT '[]'::json NOT NULL,
    origin text NOT NULL,
    layout json,
    services json DEFAULT '{}'::json NOT NULL,
    CONSTRAINT tables_origin_check CHECK ((origin = ANY (ARRAY['standard'::text, 'files'::text, 'headers'::text, 'adopted'::text])))
);


--
-- Name: migrations id; Type: DEFAULT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.migrations ALTER COLUMN id SET DEFAULT nextval('almagest.migrations_id_seq'::regclass);


--
-- Data for Name: facts; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.facts (name, value) FROM stdin;
routines	614121064888d1b02c1c2a3ab8748d5ff3235f709dc48706ad02f26eb2f1f1e2
password of {{READER_ROLE}}	22448278cd317c867b0e6532d27100989d1fa870ae7b9fc8
installation	c1e698c1
\.


--
-- Data for Name: job_totals; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.job_totals (phase, at_most_seconds, jobs, seconds, rows, bytes) FROM stdin;
ERROR	0.1	1	0.008032	0	76
COMPLETED	0.1	2	0.102113	66	3810
\.


--
-- Data for Name: jobs; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.jobs (id, visitor, run_id, phase, parameters, execution_duration, created_at, started_at, ended_at, destroy_at, attempt, heartbeat_at, row_count, result, error, owner, service_url, account, lane, queued_at, interruptions, stored_bytes) FROM stdin;
589583efe86cc7b0379fe9d5b7dc86a5	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	finished	COMPLETED	{"query":"select id, name, mag from stars order by id","format":"csv","runid":"finished"}	3600	2026-12-24 13:51:39.523+00	2026-12-24 13:51:41.205511+00	2026-12-24 13:51:41.29+00	2026-12-31 13:51:39.523+00	1	\N	64	{"fields":[{"name":"id","type":"int","unicode":false},{"name":"name","type":"text","unicode":true,"arraysize":"*"},{"name":"mag","type":"float","unicode":false,"unit":"mag","ucd":"phot.mag","description":"A synthetic magnitude"}],"overflowed":false,"mediaType":"text/csv;header=present","size":1460}	\N	\N	https://archive.example	127.0.0.1		2026-12-24 13:51:39.523+00	0	5850
b5fd99e43eb1adbe0fdaab7f55795ec3	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	failed	ERROR	{"query":"select no_such_column from stars","format":"csv","runid":"failed"}	3600	2026-12-24 13:51:41.344+00	2026-12-24 13:51:41.352968+00	2026-12-24 13:51:41.361+00	2026-12-31 13:51:41.344+00	1	\N	0	\N	Unknown column "no_such_column" in stars (line 1, column 8).	\N	https://archive.example	127.0.0.1	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	2026-12-24 13:51:41.344+00	0	76
d8c7de0e39b05643d8e18b7219e48d77	\N	owned	COMPLETED	{"query":"select id from frames order by id","format":"csv","runid":"owned"}	3600	2026-12-24 13:51:41.373+00	2026-12-24 13:51:41.378376+00	2026-12-24 13:51:41.396+00	2026-12-31 13:51:41.373+00	1	\N	2	{"fields":[{"name":"id","type":"text","unicode":false,"arraysize":"*"}],"overflowed":false,"mediaType":"text/csv;header=present","size":22}	\N	member	https://archive.example	user member		2026-12-24 13:51:41.373+00	0	124
b946eb51ce7b2e242c93a2aaae0e90a9	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	interrupted	EXECUTING	{"query":"select count(*) as n from stars as a, stars as b, stars as c, stars as d","format":"csv","runid":"interrupted"}	3600	2026-12-24 13:51:41.436+00	2026-12-24 13:51:41.445515+00	\N	2026-12-31 13:51:41.436+00	1	2026-12-24 13:51:41.455746+00	0	\N	\N	\N	https://archive.example	127.0.0.1	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	2026-12-24 13:51:41.436+00	0	121
7595719690e568010a6b66c4dce46baa	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	pending	PENDING	{"query":"select count(*) as n from stars","format":"csv","runid":"pending"}	3600	2026-12-24 13:51:41.521+00	\N	\N	2026-12-31 13:51:41.521+00	0	\N	0	\N	\N	\N	https://archive.example	127.0.0.1	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	\N	0	76
9c0c1bbf02111eaf2f1511eab48d86f6	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	queued	QUEUED	{"query":"select name from tap_upload.t join stars using (id) order by id","format":"csv","runid":"queued","upload":"t,param:file"}	3600	2026-12-24 13:51:41.557+00	\N	\N	2026-12-31 13:51:41.557+00	0	\N	0	\N	\N	\N	https://archive.example	127.0.0.1	da88642ed4b0b8e03a4e527f4cf1f3386ef0d9c2b8488529251236c6e39e68e4	2026-12-24 13:51:41.599+00	0	143
\.


--
-- Data for Name: login_attempts; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.login_attempts (key, count, forget_at) FROM stdin;
member from 127.0.0.1	0	2026-12-24 14:06:39.196495+00
anyone from 127.0.0.1	0	2026-12-24 14:06:39.199351+00
member from anywhere	0	2026-12-24 14:06:39.201054+00
\.


--
-- Data for Name: migrations; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.migrations (id, "timestamp", name) FROM stdin;
1	1797800000001	TapSchema1797800000001
2	1797800000002	Jobs1797800000002
3	1797800000003	Facts1797800000003
4	1797800000004	Access1797800000004
5	1797800000005	Fairness1797800000005
\.


--
-- Data for Name: tokens; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.tokens (id, hash, owner, kind, label, created_at, expires_at) FROM stdin;
0424d4511d00	0d613b0940afbc06727e68a212ea18b29b4fafa0d8387f391f020de29232973f	member	api	laptop	2026-12-24 13:51:39.129959+00	\N
901397a6c6f6	c53df18b11a8c63287c27470a75f3d679243e6dabcfbcdc9eda9735988451a8f	member	session		2026-12-24 13:51:39.477386+00	2027-01-07 13:51:39.476+00
\.


--
-- Data for Name: usage; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.usage (account, waiting, stored_bytes) FROM stdin;
	0	0
user member	0	124
127.0.0.1	2	6266
\.


--
-- Data for Name: users; Type: TABLE DATA; Schema: almagest; Owner: -
--

COPY almagest.users (name, password_hash, programs, created_at) FROM stdin;
member	scrypt$32768,8,3$2012200df67c7f161b85298a86686b0f$d5911533a63510249b0f17222c2d12e52404ef3dcc79e0869e5eb8959e0f742d	{P1}	2026-12-24 13:51:36.675173+00
outsider	scrypt$32768,8,3$4e7aafd509c41d9f5f07a61e4a8a4f39$052dc9751ec2e146bcc9c7ae83ae4d91d7d3d36b0c82dff62f6f2e4ccb80d53f	{}	2026-12-24 13:51:38.370183+00
\.


--
-- Data for Name: frames; Type: TABLE DATA; Schema: archive; Owner: -
--

COPY archive.frames (id, ra, "dec", day, file, months, program) FROM stdin;
frame-1	150.5	2.25	2020-01-01	frame-1.fits	0	P1
frame-2	151.5	2.25	2020-01-01	frame-2.fits	12000	P1
frame-3	152.5	2.25	2020-01-01	frame-3.fits	12000	P2
\.


--
-- Data for Name: stars; Type: TABLE DATA; Schema: archive; Owner: -
--

COPY archive.stars (id, name, ra, "dec", mag, seen) FROM stdin;
1	α Synthetica	0.25	-63.5	3.125	2020-01-01 00:30:00
2	Synthetic 2	5.75	-61.5	3.375	2020-01-01 01:30:00
3	Synthetic 3	11.25	-59.5	3.625	2020-01-01 02:30:00
4	Synthetic 4	16.75	-57.5	3.875	2020-01-01 03:30:00
5	Synthetic 5	22.25	-55.5	4.125	2020-01-01 04:30:00
6	Synthetic 6	27.75	-53.5	4.375	2020-01-01 05:30:00
7	Synthetic 7	33.25	-51.5	4.625	2020-01-01 06:30:00
8	Synthetic 8	38.75	-49.5	\N	2020-01-01 07:30:00
9	Synthetic 9	44.25	-47.5	5.125	2020-01-01 08:30:00
10	Synthetic 10	49.75	-45.5	5.375	2020-01-01 09:30:00
11	Synthetic 11	55.25	-43.5	5.625	2020-01-01 10:30:00
12	Synthetic 12	60.75	-41.5	5.875	2020-01-01 11:30:00
13	Synthetic 13	66.25	-39.5	6.125	2020-01-01 12:30:00
14	Synthetic 14	71.75	-37.5	6.375	2020-01-01 13:30:00
15	Synthetic 15	77.25	-35.5	6.625	2020-01-01 14:30:00
16	Synthetic 16	82.75	-33.5	\N	2020-01-01 15:30:00
17	Synthetic 17	88.25	-31.5	7.125	2020-01-01 16:30:00
18	Synthetic 18	93.75	-29.5	7.375	2020-01-01 17:30:00
19	Synthetic 19	99.25	-27.5	7.625	2020-01-01 18:30:00
20	Synthetic 20	104.75	-25.5	7.875	2020-01-01 19:30:00
21	Synthetic 21	110.25	-23.5	8.125	2020-01-01 20:30:00
22	Synthetic 22	115.75	-21.5	8.375	2020-01-01 21:30:00
23	Synthetic 23	121.25	-19.5	8.625	2020-01-01 22:30:00
24	Synthetic 24	126.75	-17.5	\N	2020-01-01 23:30:00
25	Synthetic 25	132.25	-15.5	9.125	2020-01-01 00:30:00
26	Synthetic 26	137.75	-13.5	9.375	2020-01-01 01:30:00
27	Synthetic 27	143.25	-11.5	9.625	2020-01-01 02:30:00
28	Synthetic 28	148.75	-9.5	9.875	2020-01-01 03:30:00
29	Synthetic 29	154.25	-7.5	10.125	2020-01-01 04:30:00
30	Synthetic 30	159.75	-5.5	10.375	2020-01-01 05:30:00
31	Synthetic 31	165.25	-3.5	10.625	2020-01-01 06:30:00
32	Synthetic 32	170.75	-1.5	\N	2020-01-01 07:30:00
33	Synthetic 33	176.25	0.5	11.125	2020-01-01 08:30:00
34	Synthetic 34	181.75	2.5	11.375	2020-01-01 09:30:00
35	Synthetic 35	187.25	4.5	11.625	2020-01-01 10:30:00
36	Synthetic 36	192.75	6.5	11.875	2020-01-01 11:30:00
37	Synthetic 37	198.25	8.5	12.125	2020-01-01 12:30:00
38	Synthetic 38	203.75	10.5	12.375	2020-01-01 13:30:00
39	Synthetic 39	209.25	12.5	12.625	2020-01-01 14:30:00
40	Synthetic 40	214.75	14.5	\N	2020-01-01 15:30:00
41	Synthetic 41	220.25	16.5	13.125	2020-01-01 16:30:00
42	Synthetic 42	225.75	18.5	13.375	2020-01-01 17:30:00
43	Synthetic 43	231.25	20.5	13.625	2020-01-01 18:30:00
44	Synthetic 44	236.75	22.5	13.875	2020-01-01 19:30:00
45	Synthetic 45	242.25	24.5	14.125	2020-01-01 20:30:00
46	Synthetic 46	247.75	26.5	14.375	2020-01-01 21:30:00
47	Synthetic 47	253.25	28.5	14.625	2020-01-01 22:30:00
48	Synthetic 48	258.75	30.5	\N	2020-01-01 23:30:00
49	Synthetic 49	264.25	32.5	15.125	2020-01-01 00:30:00
50	Synthetic 50	269.75	34.5	15.375	2020-01-01 01:30:00
51	Synthetic 51	275.25	36.5	15.625	2020-01-01 02:30:00
52	Synthetic 52	280.75	38.5	15.875	2020-01-01 03:30:00
53	Synthetic 53	286.25	40.5	16.125	2020-01-01 04:30:00
54	Synthetic 54	291.75	42.5	16.375	2020-01-01 05:30:00
55	Synthetic 55	297.25	44.5	16.625	2020-01-01 06:30:00
56	Synthetic 56	302.75	46.5	\N	2020-01-01 07:30:00
57	Synthetic 57	308.25	48.5	17.125	2020-01-01 08:30:00
58	Synthetic 58	313.75	50.5	17.375	2020-01-01 09:30:00
59	Synthetic 59	319.25	52.5	17.625	2020-01-01 10:30:00
60	Synthetic 60	324.75	54.5	17.875	2020-01-01 11:30:00
61	Synthetic 61	330.25	56.5	18.125	2020-01-01 12:30:00
62	Synthetic 62	335.75	58.5	18.375	2020-01-01 13:30:00
63	Synthetic 63	341.25	60.5	18.625	2020-01-01 14:30:00
64	Synthetic 64	346.75	62.5	\N	2020-01-01 15:30:00
\.


--
-- Data for Name: headers; Type: TABLE DATA; Schema: night; Owner: -
--

COPY night.headers (filehand, ra, "dec", utdatetime, file_size, file_modified, simple, bitpix, naxis, object) FROM stdin;
{{FOLDER}}/files/frame-3.fits	152.5	2.25	\N	2880	2026-12-24 13:51:30.496	t	8	0	frame-3
{{FOLDER}}/files/frame-1.fits	150.5	2.25	\N	2880	2026-12-24 13:51:30.496	t	8	0	frame-1
{{FOLDER}}/files/frame-2.fits	151.5	2.25	\N	2880	2026-12-24 13:51:30.496	t	8	0	frame-2
\.


--
-- Data for Name: notes; Type: TABLE DATA; Schema: public; Owner: -
--

COPY public.notes (id, note) FROM stdin;
1	A synthetic note
\.


--
-- Data for Name: columns; Type: TABLE DATA; Schema: tap_schema; Owner: -
--

COPY tap_schema.columns (table_name, column_name, datatype, arraysize, xtype, size, description, utype, unit, ucd, indexed, principal, std, column_index, bare_name, stored_name, value_type, needs_cast) FROM stdin;
TAP_SCHEMA.schemas	schema_name	unicodeChar	*	\N	\N	The name of the schema	\N	\N	\N	0	1	1	1	schema_name	schema_name	text	f
TAP_SCHEMA.schemas	utype	unicodeChar	*	\N	\N	Its role in a data model	\N	\N	\N	0	1	1	2	utype	utype	text	f
TAP_SCHEMA.schemas	description	unicodeChar	*	\N	\N	What the schema holds	\N	\N	\N	0	1	1	3	description	description	text	f
TAP_SCHEMA.schemas	schema_index	int	\N	\N	\N	Its place in a list of schemas	\N	\N	\N	0	1	1	4	schema_index	schema_index	int	f
TAP_SCHEMA.tables	schema_name	unicodeChar	*	\N	\N	The schema that it belongs to	\N	\N	\N	0	1	1	1	schema_name	schema_name	text	f
TAP_SCHEMA.tables	table_name	unicodeChar	*	\N	\N	The name of the table, as written in a query	\N	\N	\N	0	1	1	2	table_name	table_name	text	f
TAP_SCHEMA.tables	table_type	unicodeChar	*	\N	\N	Either table or view	\N	\N	\N	0	1	1	3	table_type	table_type	text	f
TAP_SCHEMA.tables	utype	unicodeChar	*	\N	\N	Its role in a data model	\N	\N	\N	0	1	1	4	utype	utype	text	f
TAP_SCHEMA.tables	description	unicodeChar	*	\N	\N	What the table holds	\N	\N	\N	0	1	1	5	description	description	text	f
TAP_SCHEMA.tables	table_index	int	\N	\N	\N	Its place in a list of tables	\N	\N	\N	0	1	1	6	table_index	table_index	int	f
TAP_SCHEMA.columns	table_name	unicodeChar	*	\N	\N	The table that it belongs to	\N	\N	\N	0	1	1	1	table_name	table_name	text	f
TAP_SCHEMA.columns	column_name	unicodeChar	*	\N	\N	The name of the column, as written in a query	\N	\N	\N	0	1	1	2	column_name	column_name	text	f
TAP_SCHEMA.columns	datatype	unicodeChar	*	\N	\N	Its VOTable datatype	\N	\N	\N	0	1	1	3	datatype	datatype	text	f
TAP_SCHEMA.columns	arraysize	unicodeChar	*	\N	\N	Its VOTable arraysize	\N	\N	\N	0	1	1	4	arraysize	arraysize	text	f
TAP_SCHEMA.columns	xtype	unicodeChar	*	\N	\N	Its VOTable xtype	\N	\N	\N	0	1	1	5	xtype	xtype	text	f
TAP_SCHEMA.columns	"size"	int	\N	\N	\N	The length of an array, for TAP 1.0 clients	\N	\N	\N	0	1	1	6	size	size	int	f
TAP_SCHEMA.columns	description	unicodeChar	*	\N	\N	What the column holds	\N	\N	\N	0	1	1	7	description	description	text	f
TAP_SCHEMA.columns	utype	unicodeChar	*	\N	\N	Its role in a data model	\N	\N	\N	0	1	1	8	utype	utype	text	f
TAP_SCHEMA.columns	unit	unicodeChar	*	\N	\N	The unit of its values	\N	\N	\N	0	1	1	9	unit	unit	text	f
TAP_SCHEMA.columns	ucd	unicodeChar	*	\N	\N	Its Unified Content Descriptor	\N	\N	\N	0	1	1	10	ucd	ucd	text	f
TAP_SCHEMA.columns	indexed	int	\N	\N	\N	1 if an index speeds up conditions on it	\N	\N	\N	0	1	1	11	indexed	indexed	int	f
TAP_SCHEMA.columns	principal	int	\N	\N	\N	1 if it is worth showing first	\N	\N	\N	0	1	1	12	principal	principal	int	f
TAP_SCHEMA.columns	std	int	\N	\N	\N	1 if a standard defines it	\N	\N	\N	0	1	1	13	std	std	int	f
TAP_SCHEMA.columns	column_index	int	\N	\N	\N	Its place in its table	\N	\N	\N	0	1	1	14	column_index	column_index	int	f
TAP_SCHEMA.keys	key_id	unicodeChar	*	\N	\N	The identifier of the key	\N	\N	\N	0	1	1	1	key_id	key_id	text	f
TAP_SCHEMA.keys	from_table	unicodeChar	*	\N	\N	The table that refers	\N	\N	\N	0	1	1	2	from_table	from_table	text	f
TAP_SCHEMA.keys	target_table	unicodeChar	*	\N	\N	The table that is referred to	\N	\N	\N	0	1	1	3	target_table	target_table	text	f
TAP_SCHEMA.keys	description	unicodeChar	*	\N	\N	What the key means	\N	\N	\N	0	1	1	4	description	description	text	f
TAP_SCHEMA.keys	utype	unicodeChar	*	\N	\N	Its role in a data model	\N	\N	\N	0	1	1	5	utype	utype	text	f
TAP_SCHEMA.key_columns	key_id	unicodeChar	*	\N	\N	The key that they belong to	\N	\N	\N	0	1	1	1	key_id	key_id	text	f
TAP_SCHEMA.key_columns	from_column	unicodeChar	*	\N	\N	The column that refers	\N	\N	\N	0	1	1	2	from_column	from_column	text	f
TAP_SCHEMA.key_columns	target_column	unicodeChar	*	\N	\N	The column that is referred to	\N	\N	\N	0	1	1	3	target_column	target_column	text	f
stars	id	int	\N	\N	\N	\N	\N	\N	\N	1	0	0	1	id	id	int	f
stars	name	unicodeChar	*	\N	\N	\N	\N	\N	\N	1	1	0	2	name	name	text	f
stars	ra	double	\N	\N	\N	\N	\N	deg	pos.eq.ra;meta.main	1	0	0	3	ra	ra	double	f
stars	dec	double	\N	\N	\N	\N	\N	deg	pos.eq.dec;meta.main	1	0	0	4	dec	dec	double	f
stars	mag	float	\N	\N	\N	A synthetic magnitude	\N	mag	phot.mag	1	1	0	5	mag	mag	float	f
stars	seen	char	*	timestamp	\N	\N	\N	\N	\N	0	0	0	6	seen	seen	timestamp	f
frames	id	char	*	\N	\N	\N	\N	\N	\N	1	1	0	1	id	id	text	f
frames	ra	double	\N	\N	\N	\N	\N	deg	pos.eq.ra;meta.main	1	1	0	2	ra	ra	double	f
frames	dec	double	\N	\N	\N	\N	\N	deg	pos.eq.dec;meta.main	1	1	0	3	dec	dec	double	f
frames	"day"	char	*	timestamp	\N	\N	\N	\N	\N	1	1	0	4	day	day	date	f
frames	file	char	*	\N	\N	\N	\N	\N	\N	1	1	0	5	file	file	text	f
frames	months	int	\N	\N	\N	\N	\N	\N	\N	0	1	0	6	months	months	int	f
frames	program	char	*	\N	\N	\N	\N	\N	\N	0	1	0	7	program	program	text	f
night.headers	filehand	char	*	\N	\N	Path of the file	\N	\N	meta.id;meta.file	1	1	0	1	filehand	filehand	text	f
night.headers	ra	double	\N	\N	\N	Right ascension, from the header	\N	deg	pos.eq.ra;meta.main	1	1	0	2	ra	ra	double	f
night.headers	dec	double	\N	\N	\N	Declination, from the header	\N	deg	pos.eq.dec;meta.main	1	1	0	3	dec	dec	double	f
night.headers	utdatetime	char	*	timestamp	\N	Time of the observation, in UT	\N	\N	time.start;obs.exposure	1	1	0	4	utdatetime	utdatetime	timestamp	f
night.headers	file_size	long	\N	\N	\N	Size of the file	\N	byte	phys.size;meta.file	0	1	0	5	file_size	file_size	long	f
night.headers	file_modified	char	*	timestamp	\N	When the file was last changed	\N	\N	time.processing;meta.file	1	1	0	6	file_modified	file_modified	timestamp	f
night.headers	simple	boolean	\N	\N	\N	\N	\N	\N	\N	0	1	0	7	simple	simple	boolean	f
night.headers	bitpix	int	\N	\N	\N	\N	\N	\N	\N	0	1	0	8	bitpix	bitpix	int	f
night.headers	naxis	int	\N	\N	\N	\N	\N	\N	\N	0	1	0	9	naxis	naxis	int	f
night.headers	object	char	*	\N	\N	\N	\N	\N	\N	1	1	0	10	object	object	text	f
"public".notes	id	int	\N	\N	\N	\N	\N	\N	\N	0	1	0	1	id	id	int	f
"public".notes	note	unicodeChar	*	\N	\N	\N	\N	\N	\N	0	1	0	2	note	note	text	f
ivoa.obscore	dataproduct_type	char	*	\N	\N	Kind of data, such as image or spectrum	obscore:ObsDataset.dataProductType	\N	meta.code.class	0	1	1	1	dataproduct_type	c1	text	f
ivoa.obscore	calib_level	int	\N	\N	\N	How far it is processed, from 0 (raw) to 4	obscore:ObsDataset.calibLevel	\N	meta.code;obs.calib	0	1	1	2	calib_level	c2	int	f
ivoa.obscore	obs_collection	char	*	\N	\N	Collection that it belongs to	obscore:DataID.collection	\N	meta.id	0	1	1	3	obs_collection	c3	text	f
ivoa.obscore	obs_id	char	*	\N	\N	Name of the observation	obscore:DataID.observationID	\N	meta.id	0	1	1	4	obs_id	c4	text	f
ivoa.obscore	obs_publisher_did	char	*	\N	\N	Identifier of the dataset, and its ID for DataLink	obscore:Curation.publisherDID	\N	meta.ref.ivoid	0	1	1	5	obs_publisher_did	c5	text	f
ivoa.obscore	access_url	char	*	\N	\N	Where to download it	obscore:Access.reference	\N	meta.ref.url	0	1	1	6	access_url	c6	text	f
ivoa.obscore	access_format	char	*	\N	\N	Media type of the download	obscore:Access.format	\N	meta.code.mime	0	1	1	7	access_format	c7	text	f
ivoa.obscore	access_estsize	long	\N	\N	\N	Rough size of the download	obscore:Access.size	kbyte	phys.size;meta.file	0	1	1	8	access_estsize	c8	long	f
ivoa.obscore	target_name	char	*	\N	\N	What was observed	obscore:Target.name	\N	meta.id;src	0	1	1	9	target_name	c9	text	f
ivoa.obscore	s_ra	double	\N	\N	\N	Right ascension of the centre, ICRS	obscore:Char.SpatialAxis.Coverage.Location.Coord.Position2D.Value2.C1	deg	pos.eq.ra	0	1	1	10	s_ra	c10	double	f
ivoa.obscore	s_dec	double	\N	\N	\N	Declination of the centre, ICRS	obscore:Char.SpatialAxis.Coverage.Location.Coord.Position2D.Value2.C2	deg	pos.eq.dec	0	1	1	11	s_dec	c11	double	f
ivoa.obscore	s_fov	double	\N	\N	\N	Diameter of a circle around the field	obscore:Char.SpatialAxis.Coverage.Bounds.Extent.diameter	deg	phys.angSize;instr.fov	0	1	1	12	s_fov	c12	double	f
ivoa.obscore	s_region	char	*	adql:REGION	\N	Outline of the field, ICRS	obscore:Char.SpatialAxis.Coverage.Support.Area	\N	pos.outline;obs.field	0	1	1	13	s_region	c13	polygon	f
ivoa.obscore	s_resolution	double	\N	\N	\N	Width of a point source at half its peak	obscore:Char.SpatialAxis.Resolution.Refval.value	arcsec	pos.angResolution	0	1	1	14	s_resolution	c14	double	f
ivoa.obscore	s_xel1	long	\N	\N	\N	Pixels along the first spatial axis	obscore:Char.SpatialAxis.numBins1	\N	meta.number	0	1	1	15	s_xel1	c15	long	f
ivoa.obscore	s_xel2	long	\N	\N	\N	Pixels along the second spatial axis	obscore:Char.SpatialAxis.numBins2	\N	meta.number	0	1	1	16	s_xel2	c16	long	f
ivoa.obscore	t_min	double	\N	\N	\N	Start, as a modified Julian date	obscore:Char.TimeAxis.Coverage.Bounds.Limits.StartTime	d	time.start;obs.exposure	0	1	1	17	t_min	c17	double	f
ivoa.obscore	t_max	double	\N	\N	\N	End, as a modified Julian date	obscore:Char.TimeAxis.Coverage.Bounds.Limits.StopTime	d	time.end;obs.exposure	0	1	1	18	t_max	c18	double	f
ivoa.obscore	t_exptime	double	\N	\N	\N	Exposure time in all	obscore:Char.TimeAxis.Coverage.Support.Extent	s	time.duration;obs.exposure	0	1	1	19	t_exptime	c19	double	f
ivoa.obscore	t_resolution	double	\N	\N	\N	Shortest time that is resolved	obscore:Char.TimeAxis.Resolution.Refval.value	s	time.resolution	0	1	1	20	t_resolution	c20	double	f
ivoa.obscore	t_xel	long	\N	\N	\N	Steps along the time axis	obscore:Char.TimeAxis.numBins	\N	meta.number	0	1	1	21	t_xel	c21	long	f
ivoa.obscore	em_min	double	\N	\N	\N	Shortest wavelength, in vacuum	obscore:Char.SpectralAxis.Coverage.Bounds.Limits.LoLimit	m	em.wl;stat.min	0	1	1	22	em_min	c22	double	f
ivoa.obscore	em_max	double	\N	\N	\N	Longest wavelength, in vacuum	obscore:Char.SpectralAxis.Coverage.Bounds.Limits.HiLimit	m	em.wl;stat.max	0	1	1	23	em_max	c23	double	f
ivoa.obscore	em_res_power	double	\N	\N	\N	Spectral resolving power	obscore:Char.SpectralAxis.Resolution.ResolPower.refVal	\N	spect.resolution	0	1	1	24	em_res_power	c24	double	f
ivoa.obscore	em_xel	long	\N	\N	\N	Steps along the spectral axis	obscore:Char.SpectralAxis.numBins	\N	meta.number	0	1	1	25	em_xel	c25	long	f
ivoa.obscore	o_ucd	char	*	\N	\N	UCD of the measured quantity	obscore:Char.ObservableAxis.ucd	\N	meta.ucd	0	1	1	26	o_ucd	c26	text	f
ivoa.obscore	pol_states	char	*	\N	\N	States of polarisation, between slashes	obscore:Char.PolarizationAxis.stateList	\N	meta.code;phys.polarization	0	1	1	27	pol_states	c27	text	f
ivoa.obscore	pol_xel	long	\N	\N	\N	Number of states of polarisation	obscore:Char.PolarizationAxis.numBins	\N	meta.number	0	1	1	28	pol_xel	c28	long	f
ivoa.obscore	facility_name	char	*	\N	\N	Telescope or observatory	obscore:Provenance.ObsConfig.Facility.name	\N	meta.id;instr.tel	0	1	1	29	facility_name	c29	text	f
ivoa.obscore	instrument_name	char	*	\N	\N	Instrument	obscore:Provenance.ObsConfig.Instrument.name	\N	meta.id;instr	0	1	1	30	instrument_name	c30	text	f
ivoa.obscore	obs_release_date	char	*	timestamp	\N	When it becomes public	obscore:Curation.releaseDate	\N	time.release	0	1	1	31	obs_release_date	c31	timestamp	f
\.


--
-- Data for Name: key_columns; Type: TABLE DATA; Schema: tap_schema; Owner: -
--

COPY tap_schema.key_columns (key_id, from_column, target_column) FROM stdin;
TAP_SCHEMA.tables.schema_name	schema_name	schema_name
TAP_SCHEMA.columns.table_name	table_name	table_name
TAP_SCHEMA.keys.from_table	from_table	table_name
TAP_SCHEMA.keys.target_table	target_table	table_name
TAP_SCHEMA.key_columns.key_id	key_id	key_id
\.


--
-- Data for Name: keys; Type: TABLE DATA; Schema: tap_schema; Owner: -
--

COPY tap_schema.keys (key_id, from_table, target_table, description, utype) FROM stdin;
TAP_SCHEMA.tables.schema_name	TAP_SCHEMA.tables	TAP_SCHEMA.schemas	\N	\N
TAP_SCHEMA.columns.table_name	TAP_SCHEMA.columns	TAP_SCHEMA.tables	\N	\N
TAP_SCHEMA.keys.from_table	TAP_SCHEMA.keys	TAP_SCHEMA.tables	\N	\N
TAP_SCHEMA.keys.target_table	TAP_SCHEMA.keys	TAP_SCHEMA.tables	\N	\N
TAP_SCHEMA.key_columns.key_id	TAP_SCHEMA.key_columns	TAP_SCHEMA.keys	\N	\N
\.


--
-- Data for Name: schemas; Type: TABLE DATA; Schema: tap_schema; Owner: -
--

COPY tap_schema.schemas (schema_name, utype, description, schema_index) FROM stdin;
archive	\N	Tables that go by their bare names	1
TAP_SCHEMA	\N	The description of all tables and columns	1000
ivoa	\N	\N	\N
night	\N	\N	\N
"public"	\N	\N	\N
\.


--
-- Data for Name: tables; Type: TABLE DATA; Schema: tap_schema; Owner: -
--

COPY tap_schema.tables (schema_name, table_name, table_type, utype, description, table_index, bare_schema, bare_name, row_count, examples, origin, layout, services) FROM stdin;
TAP_SCHEMA	TAP_SCHEMA.schemas	table	\N	The schemas of this service	1	TAP_SCHEMA	schemas	\N	[]	standard	\N	{}
TAP_SCHEMA	TAP_SCHEMA.tables	table	\N	The tables that can be queried	2	TAP_SCHEMA	tables	\N	[]	standard	\N	{}
TAP_SCHEMA	TAP_SCHEMA.columns	table	\N	The columns of all tables	3	TAP_SCHEMA	columns	\N	[]	standard	\N	{}
TAP_SCHEMA	TAP_SCHEMA.keys	table	\N	The foreign keys between tables	4	TAP_SCHEMA	keys	\N	[]	standard	\N	{}
TAP_SCHEMA	TAP_SCHEMA.key_columns	table	\N	The columns of the foreign keys	5	TAP_SCHEMA	key_columns	\N	[]	standard	\N	{}
archive	stars	table	\N	Synthetic stars	6	archive	stars	64	[{"name":"The first star","query":"SELECT name FROM stars WHERE id = 1"}]	files	{"key":["id"],"position":["ra","dec"],"btree":["mag"],"trigram":["name"]}	{}
archive	frames	table	\N	Synthetic frames	7	archive	frames	3	[{"name":"Some rows of frames","query":"SELECT TOP 10 id, ra, dec, \\"day\\", file, months, program\\nFROM frames"},{"name":"A cone search in frames","query":"SELECT TOP 100 id, ra, dec, \\"day\\", file, months, program\\nFROM frames\\nWHERE CONTAINS(POINT('ICRS', ra, dec), CIRCLE('ICRS', 150.50, 2.25, 0.5)) = 1"}]	files	{"key":["id"],"position":["ra","dec"],"btree":["day","file"],"trigram":[]}	{"files":{"column":"file","root":"{{FOLDER}}/files"},"embargo":{"date":"day","months":"months","program":"program"},"obscore":{"columns":{"dataproduct_type":"'image'","calib_level":"1","obs_id":"id","s_fov":"0.5"},"unicode":[],"widestField":0.5}}
night	night.headers	table	\N	\N	9	night	headers	3	[{"name":"Some rows of night.headers","query":"SELECT TOP 10 filehand, ra, dec, utdatetime, file_size, file_modified, simple, bitpix, naxis, object\\nFROM night.headers"},{"name":"A cone search in night.headers","query":"SELECT TOP 100 filehand, ra, dec, utdatetime, file_size, file_modified, simple, bitpix, naxis, object\\nFROM night.headers\\nWHERE CONTAINS(POINT('ICRS', ra, dec), CIRCLE('ICRS', 152.50, 2.25, 0.5)) = 1"}]	headers	{"key":["filehand"],"position":["ra","dec"],"btree":["utdatetime","file_modified"],"trigram":["object"]}	{}
"public"	"public".notes	table	\N	\N	10	public	notes	\N	[{"name":"Some rows of \\"public\\".notes","query":"SELECT TOP 10 id, note\\nFROM \\"public\\".notes"}]	adopted	{"key":[],"btree":[],"trigram":[]}	{}
ivoa	ivoa.obscore	view	ivo://ivoa.net/std/ObsCore#core-1.1	The observations of this archive, in the IVOA's common form	8	ivoa	obscore	\N	[]	standard	{"key":[],"position":["s_ra","s_dec"],"btree":[],"trigram":[]}	{}
\.


--
-- Name: migrations_id_seq; Type: SEQUENCE SET; Schema: almagest; Owner: -
--

SELECT pg_catalog.setval('almagest.migrations_id_seq', 5, true);


--
-- Name: migrations PK_8c82d7f526340ab734260ea46be; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.migrations
    ADD CONSTRAINT "PK_8c82d7f526340ab734260ea46be" PRIMARY KEY (id);


--
-- Name: facts facts_pkey; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.facts
    ADD CONSTRAINT facts_pkey PRIMARY KEY (name);


--
-- Name: job_totals job_totals_pkey; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.job_totals
    ADD CONSTRAINT job_totals_pkey PRIMARY KEY (phase, at_most_seconds);


--
-- Name: jobs jobs_pkey; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (id);


--
-- Name: login_attempts login_attempts_pkey; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.login_attempts
    ADD CONSTRAINT login_attempts_pkey PRIMARY KEY (key);


--
-- Name: tokens tokens_hash_key; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.tokens
    ADD CONSTRAINT tokens_hash_key UNIQUE (hash);


--
-- Name: tokens tokens_pkey; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (id);


--
-- Name: usage usage_pkey; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.usage
    ADD CONSTRAINT usage_pkey PRIMARY KEY (account);


--
-- Name: users users_pkey; Type: CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (name);


--
-- Name: frames frames_d0f0bab2_pkey; Type: CONSTRAINT; Schema: archive; Owner: -
--

ALTER TABLE ONLY archive.frames
    ADD CONSTRAINT frames_d0f0bab2_pkey PRIMARY KEY (id);


--
-- Name: stars stars_8eaf0a51_pkey; Type: CONSTRAINT; Schema: archive; Owner: -
--

ALTER TABLE ONLY archive.stars
    ADD CONSTRAINT stars_8eaf0a51_pkey PRIMARY KEY (id);


--
-- Name: headers headers_01edd615_pkey; Type: CONSTRAINT; Schema: night; Owner: -
--

ALTER TABLE ONLY night.headers
    ADD CONSTRAINT headers_01edd615_pkey PRIMARY KEY (filehand);


--
-- Name: columns columns_pkey; Type: CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.columns
    ADD CONSTRAINT columns_pkey PRIMARY KEY (table_name, column_name);


--
-- Name: keys keys_pkey; Type: CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.keys
    ADD CONSTRAINT keys_pkey PRIMARY KEY (key_id);


--
-- Name: schemas schemas_pkey; Type: CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.schemas
    ADD CONSTRAINT schemas_pkey PRIMARY KEY (schema_name);


--
-- Name: tables tables_pkey; Type: CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.tables
    ADD CONSTRAINT tables_pkey PRIMARY KEY (table_name);


--
-- Name: jobs_destroy_at_idx; Type: INDEX; Schema: almagest; Owner: -
--

CREATE INDEX jobs_destroy_at_idx ON almagest.jobs USING btree (destroy_at);


--
-- Name: jobs_heartbeat; Type: INDEX; Schema: almagest; Owner: -
--

CREATE INDEX jobs_heartbeat ON almagest.jobs USING btree (heartbeat_at) WHERE (heartbeat_at IS NOT NULL);


--
-- Name: jobs_owner_created_at_idx; Type: INDEX; Schema: almagest; Owner: -
--

CREATE INDEX jobs_owner_created_at_idx ON almagest.jobs USING btree (owner, created_at) WHERE (owner IS NOT NULL);


--
-- Name: jobs_phase_created_at_idx; Type: INDEX; Schema: almagest; Owner: -
--

CREATE INDEX jobs_phase_created_at_idx ON almagest.jobs USING btree (phase, created_at) WHERE (phase = ANY (ARRAY['QUEUED'::text, 'EXECUTING'::text]));


--
-- Name: jobs_visitor_created_at_idx; Type: INDEX; Schema: almagest; Owner: -
--

CREATE INDEX jobs_visitor_created_at_idx ON almagest.jobs USING btree (visitor, created_at);


--
-- Name: tokens_owner_idx; Type: INDEX; Schema: almagest; Owner: -
--

CREATE INDEX tokens_owner_idx ON almagest.tokens USING btree (owner);


--
-- Name: frames_d0f0bab2_day_idx; Type: INDEX; Schema: archive; Owner: -
--

CREATE INDEX frames_d0f0bab2_day_idx ON archive.frames USING btree (day);


--
-- Name: frames_d0f0bab2_day_months_program_idx; Type: INDEX; Schema: archive; Owner: -
--

CREATE INDEX frames_d0f0bab2_day_months_program_idx ON archive.frames USING btree (day, months, program);


--
-- Name: frames_d0f0bab2_file_idx; Type: INDEX; Schema: archive; Owner: -
--

CREATE INDEX frames_d0f0bab2_file_idx ON archive.frames USING btree (file);


--
-- Name: frames_d0f0bab2_spoint_idx; Type: INDEX; Schema: archive; Owner: -
--

CREATE INDEX frames_d0f0bab2_spoint_idx ON archive.frames USING gist (public.spoint(radians(ra), radians("dec")));


--
-- Name: stars_8eaf0a51_mag_idx; Type: INDEX; Schema: archive; Owner: -
--

CREATE INDEX stars_8eaf0a51_mag_idx ON archive.stars USING btree (mag);


--
-- Name: stars_8eaf0a51_name_idx; Type: INDEX; Schema: archive; Owner: -
--

CREATE INDEX stars_8eaf0a51_name_idx ON archive.stars USING gin (name public.gin_trgm_ops);


--
-- Name: stars_8eaf0a51_spoint_idx; Type: INDEX; Schema: archive; Owner: -
--

CREATE INDEX stars_8eaf0a51_spoint_idx ON archive.stars USING gist (public.spoint(radians(ra), radians("dec")));


--
-- Name: headers_01edd615_file_modified_idx; Type: INDEX; Schema: night; Owner: -
--

CREATE INDEX headers_01edd615_file_modified_idx ON night.headers USING btree (file_modified);


--
-- Name: headers_01edd615_object_idx; Type: INDEX; Schema: night; Owner: -
--

CREATE INDEX headers_01edd615_object_idx ON night.headers USING gin (object public.gin_trgm_ops);


--
-- Name: headers_01edd615_spoint_idx; Type: INDEX; Schema: night; Owner: -
--

CREATE INDEX headers_01edd615_spoint_idx ON night.headers USING gist (public.spoint(radians(ra), radians("dec")));


--
-- Name: headers_01edd615_utdatetime_idx; Type: INDEX; Schema: night; Owner: -
--

CREATE INDEX headers_01edd615_utdatetime_idx ON night.headers USING btree (utdatetime);


--
-- Name: jobs announce; Type: TRIGGER; Schema: almagest; Owner: -
--

CREATE TRIGGER announce AFTER DELETE OR UPDATE OF phase ON almagest.jobs FOR EACH ROW EXECUTE FUNCTION almagest.announce_job();


--
-- Name: jobs count_usage; Type: TRIGGER; Schema: almagest; Owner: -
--

CREATE TRIGGER count_usage AFTER INSERT OR DELETE OR UPDATE OF phase, stored_bytes ON almagest.jobs FOR EACH ROW EXECUTE FUNCTION almagest.count_usage();


--
-- Name: jobs total; Type: TRIGGER; Schema: almagest; Owner: -
--

CREATE TRIGGER total AFTER UPDATE OF ended_at ON almagest.jobs FOR EACH ROW WHEN (((old.ended_at IS NULL) AND (new.ended_at IS NOT NULL))) EXECUTE FUNCTION almagest.total_job();


--
-- Name: columns announce; Type: TRIGGER; Schema: tap_schema; Owner: -
--

CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON tap_schema.columns FOR EACH STATEMENT EXECUTE FUNCTION almagest.announce_catalog();


--
-- Name: key_columns announce; Type: TRIGGER; Schema: tap_schema; Owner: -
--

CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON tap_schema.key_columns FOR EACH STATEMENT EXECUTE FUNCTION almagest.announce_catalog();


--
-- Name: keys announce; Type: TRIGGER; Schema: tap_schema; Owner: -
--

CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON tap_schema.keys FOR EACH STATEMENT EXECUTE FUNCTION almagest.announce_catalog();


--
-- Name: schemas announce; Type: TRIGGER; Schema: tap_schema; Owner: -
--

CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON tap_schema.schemas FOR EACH STATEMENT EXECUTE FUNCTION almagest.announce_catalog();


--
-- Name: tables announce; Type: TRIGGER; Schema: tap_schema; Owner: -
--

CREATE TRIGGER announce AFTER INSERT OR DELETE OR UPDATE ON tap_schema.tables FOR EACH STATEMENT EXECUTE FUNCTION almagest.announce_catalog();


--
-- Name: tokens tokens_owner_fkey; Type: FK CONSTRAINT; Schema: almagest; Owner: -
--

ALTER TABLE ONLY almagest.tokens
    ADD CONSTRAINT tokens_owner_fkey FOREIGN KEY (owner) REFERENCES almagest.users(name) ON DELETE CASCADE;


--
-- Name: columns columns_table_name_fkey; Type: FK CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.columns
    ADD CONSTRAINT columns_table_name_fkey FOREIGN KEY (table_name) REFERENCES tap_schema.tables(table_name) ON DELETE CASCADE;


--
-- Name: key_columns key_columns_key_id_fkey; Type: FK CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.key_columns
    ADD CONSTRAINT key_columns_key_id_fkey FOREIGN KEY (key_id) REFERENCES tap_schema.keys(key_id) ON DELETE CASCADE;


--
-- Name: keys keys_from_table_fkey; Type: FK CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.keys
    ADD CONSTRAINT keys_from_table_fkey FOREIGN KEY (from_table) REFERENCES tap_schema.tables(table_name) ON DELETE CASCADE;


--
-- Name: keys keys_target_table_fkey; Type: FK CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.keys
    ADD CONSTRAINT keys_target_table_fkey FOREIGN KEY (target_table) REFERENCES tap_schema.tables(table_name) ON DELETE CASCADE;


--
-- Name: tables tables_schema_name_fkey; Type: FK CONSTRAINT; Schema: tap_schema; Owner: -
--

ALTER TABLE ONLY tap_schema.tables
    ADD CONSTRAINT tables_schema_name_fkey FOREIGN KEY (schema_name) REFERENCES tap_schema.schemas(schema_name);


--
-- Name: SCHEMA adql; Type: ACL; Schema: -; Owner: -
--

GRANT USAGE ON SCHEMA adql TO {{READER_ROLE}};


--
-- Name: SCHEMA archive; Type: ACL; Schema: -; Owner: -
--

GRANT USAGE ON SCHEMA archive TO {{READER_ROLE}};


--
-- Name: SCHEMA night; Type: ACL; Schema: -; Owner: -
--

GRANT USAGE ON SCHEMA night TO {{READER_ROLE}};


--
-- Name: SCHEMA public; Type: ACL; Schema: -; Owner: -
--

GRANT USAGE ON SCHEMA public TO {{READER_ROLE}};


--
-- Name: SCHEMA tap_schema; Type: ACL; Schema: -; Owner: -
--

GRANT USAGE ON SCHEMA tap_schema TO {{READER_ROLE}};


--
-- Name: TABLE frames; Type: ACL; Schema: archive; Owner: -
--

GRANT SELECT ON TABLE archive.frames TO {{READER_ROLE}};


--
-- Name: TABLE stars; Type: ACL; Schema: archive; Owner: -
--

GRANT SELECT ON TABLE archive.stars TO {{READER_ROLE}};


--
-- Name: TABLE headers; Type: ACL; Schema: night; Owner: -
--

GRANT SELECT ON TABLE night.headers TO {{READER_ROLE}};


--
-- Name: TABLE notes; Type: ACL; Schema: public; Owner: -
--

GRANT SELECT ON TABLE public.notes TO {{READER_ROLE}};


--
-- Name: TABLE columns; Type: ACL; Schema: tap_schema; Owner: -
--

GRANT SELECT ON TABLE tap_schema.columns TO {{READER_ROLE}};


--
-- Name: TABLE key_columns; Type: ACL; Schema: tap_schema; Owner: -
--

GRANT SELECT ON TABLE tap_schema.key_columns TO {{READER_ROLE}};


--
-- Name: TABLE keys; Type: ACL; Schema: tap_schema; Owner: -
--

GRANT SELECT ON TABLE tap_schema.keys TO {{READER_ROLE}};


--
-- Name: TABLE schemas; Type: ACL; Schema: tap_schema; Owner: -
--

GRANT SELECT ON TABLE tap_schema.schemas TO {{READER_ROLE}};


--
-- Name: TABLE tables; Type: ACL; Schema: tap_schema; Owner: -
--

GRANT SELECT ON TABLE tap_schema.tables TO {{READER_ROLE}};


--
-- PostgreSQL database dump complete
--


