# From the project's folder: docker build -f deploy/Dockerfile -t jobwright .
ARG NODE_VERSION=20

# The full image has the compiler that SQLite may need.
FROM node:${NODE_VERSION}-bookworm AS build
WORKDIR /opt/jobwright
COPY . .
RUN node scripts/setup.mjs && npm prune --omit=dev --ignore-scripts \
  && rm -r runtime designer scripts

FROM node:${NODE_VERSION}-bookworm-slim
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates tini \
  && rm -r /var/lib/apt/lists/* \
  && useradd --uid 10001 --create-home jobwright \
  && install -d -o jobwright -g jobwright -m 700 /var/lib/jobwright
COPY --from=build /opt/jobwright /opt/jobwright
RUN chmod +x /opt/jobwright/dist/command/jobwright.js \
  && ln -s /opt/jobwright/dist/command/jobwright.js /usr/local/bin/jobwright

USER 10001
WORKDIR /home/jobwright
ENV JOBWRIGHT_DATA=/var/lib/jobwright
VOLUME /var/lib/jobwright
EXPOSE 7070
HEALTHCHECK --interval=15s --timeout=10s --start-period=2m \
  CMD ["node", "-e", "fetch('http://127.0.0.1:7070/healthz').then((answer) => process.exit(answer.ok ? 0 : 1), () => process.exit(1))"]
# Commands can leave processes behind, which tini collects.
ENTRYPOINT ["tini", "--", "jobwright"]
CMD ["serve", "--host", "0.0.0.0"]
