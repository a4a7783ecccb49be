# From the checkout's root: docker build --file deploy/Dockerfile --tag modeshare .
ARG NODE_IMAGE=node:22-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY .npmrc package.json package-lock.json ./
RUN npm ci --include=dev --ignore-scripts
COPY . .
# The checkout's files may be readable by their owner alone.
RUN node tools/build.js && npm ci --omit=dev --ignore-scripts && chmod -R a+rX bin package.json LICENSE

FROM ${NODE_IMAGE}
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/package.json /app/package.json
COPY --from=build /app/LICENSE /app/LICENSE
COPY --from=build /app/bin /app/bin
COPY --from=build /app/dist /app/dist
ENV NODE_ENV=production
# A number, since Kubernetes cannot tell from a name that the user is not root.
USER 1000:1000
EXPOSE 7400
ENTRYPOINT ["node", "/app/bin/modeshare.js"]
CMD ["--help"]
