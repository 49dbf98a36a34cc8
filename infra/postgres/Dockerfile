# This image has the PostgreSQL project's package repository, whose pgSphere is newer than Debian's.
FROM postgres:15-bookworm

RUN apt-get update \
  && apt-get install -y --no-install-recommends postgresql-15-pgsphere \
  && rm -rf /var/lib/apt/lists/*

# Text sorts by code point, as in the database that `npm start` makes from packages.
ENV POSTGRES_INITDB_ARGS="--encoding=UTF8 --locale=C.UTF-8"
