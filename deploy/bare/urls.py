from django.db import models
from django.urls import path
from rest_framework.generics import CreateAPIView
from rest_framework.serializers import ModelSerializer

from depot import urls


class Note(models.Model):
    text = models.CharField(max_length=200)

    class Meta:
        app_label = "depot"
        db_table = "bare_note"

    def __str__(self) -> str:
        return self.text


class NoteSerializer(ModelSerializer[Note]):
    class Meta:
        model = Note
        fields = ("id", "text")


insert = CreateAPIView.as_view(serializer_class=NoteSerializer, authentication_classes=(), permission_classes=())
urlpatterns = [path("api/v1/bare/", insert), *urls.urlpatterns]
