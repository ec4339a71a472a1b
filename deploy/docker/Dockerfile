# Built from the top of the checkout: docker build --file deploy/docker/Dockerfile .
ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
COPY requirements.txt /source/
RUN python -m venv /opt/metro-depot \
    && /opt/metro-depot/bin/pip install --no-cache-dir --requirement /source/requirements.txt
COPY pyproject.toml /source/
COPY depot /source/depot
COPY operations /source/operations
COPY templates /source/templates
RUN /opt/metro-depot/bin/pip install --no-cache-dir --no-deps /source

FROM ${BASE}
# osmium's wheel expects the system's expat.
RUN apt-get update && apt-get install --yes --no-install-recommends libexpat1 && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /var/lib/metro-depot --shell /usr/sbin/nologin depot \
    && install --directory --owner depot --group depot --mode 0700 /var/lib/metro-depot
COPY --from=build /opt/metro-depot /opt/metro-depot
ENV PATH=/opt/metro-depot/bin:$PATH DEPOT_DATA=/var/lib/metro-depot
USER 10001:10001
VOLUME /var/lib/metro-depot
EXPOSE 8000
ENTRYPOINT ["depot"]
CMD ["web", "--host", "0.0.0.0"]
