# One image for every role. It is built from the root of a checkout, or of an installed package.
FROM node:24-bookworm-slim AS build
COPY . /source
RUN sh /source/infra/install-in-image.sh /source /opt/almagest

FROM node:24-bookworm-slim
# For `backup` and `restore`. The version is that of the server in postgres/Dockerfile.
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates postgresql-client-15 \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/almagest /opt/almagest
ENV NODE_ENV=production HOST=0.0.0.0 ALMAGEST_HOME=/data PATH=/opt/almagest/node_modules/.bin:$PATH
RUN install -d -o node -g node /data /backups
USER node
WORKDIR /data
EXPOSE 8080
ENTRYPOINT ["almagest"]
CMD ["api"]
