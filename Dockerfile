FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/husk \
    && /opt/husk/bin/pip install --no-cache-dir --constraint requirements.txt .

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install -y --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
        fonts-dejavu-core \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --create-home husk \
    && install -d -o husk -m 700 /data
COPY --from=build /opt/husk /opt/husk
ENV PATH=/opt/husk/bin:$PATH HUSK_ENV=production HUSK_DATA=/data PYTHONUNBUFFERED=1
USER husk
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["husk"]
CMD ["web", "--host", "0.0.0.0"]
