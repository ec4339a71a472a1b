-- Run once, as PostgreSQL's superuser, with the two passwords in the environment:
--   DEPOT_PASSWORD=... DEPOT_OWNER_PASSWORD=... psql < database.sql
-- The product works as `depot`, which owns nothing and so cannot lift the journal's triggers.
\set ON_ERROR_STOP on
\getenv password DEPOT_PASSWORD
\getenv owner_password DEPOT_OWNER_PASSWORD

BEGIN;
CREATE ROLE depot LOGIN PASSWORD :'password';
CREATE ROLE depot_owner LOGIN PASSWORD :'owner_password';
COMMIT;

-- C.UTF-8 knows Cyrillic case, and its order does not shift under the indexes when the system is upgraded.
CREATE DATABASE depot OWNER depot_owner TEMPLATE template0 ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE 'C.UTF-8';
REVOKE ALL ON DATABASE depot FROM PUBLIC;
GRANT CONNECT ON DATABASE depot TO depot;
