# One image for every role. It is built from the repository's root, by the same two steps as the
# test of installing: `npm pack`, and `npm install` of that tarball.
FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm pack --pack-destination /tmp
WORKDIR /opt/almagest
RUN npm install --prefix . --ignore-scripts /tmp/almagest-*.tgz

FROM node:20-bookworm-slim
COPY --from=build /opt/almagest /opt/almagest
ENV NODE_ENV=production HOST=0.0.0.0 ALMAGEST_HOME=/data PATH=/opt/almagest/node_modules/.bin:$PATH
RUN install -d -o node -g node /data
USER node
WORKDIR /data
EXPOSE 8080
ENTRYPOINT ["almagest"]
CMD ["api"]
