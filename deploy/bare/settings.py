from depot.settings import *  # noqa: F403

ROOT_URLCONF = "deploy.bare.urls"
