### Model-written, and not reviewed by a native speaker.

## Labels of fields, and the message of our own rule

name-label = Benutzername
contact-label = Kontakt
email-label = E-Mail
phone-label = Telefon
age-label = Alter
bio-label = Biografie
avatar-label = Bild
remove-avatar-label = Bild entfernen
links-label = Links
title-label = Titel
url-label = Adresse
newsletter-label = Newsletter abonnieren
taken = ist schon vergeben

## The pages

sign-up-title = Konto anlegen
sign-up-action = Registrieren
edit-title = Profil bearbeiten
edit-action = Speichern
saved = Ihr Profil ist gespeichert.
error = Fehler
check-form = Bitte prüfen Sie das Formular
not-saved = Es wurde nichts gespeichert
cut-short = Dieses Formular ist unvollständig und kann nicht erneut gesendet werden. Kopieren Sie, was Sie behalten möchten.
start-again = Neu beginnen
optional = optional
about-you = Über Sie
name-hint = 3 bis 20 Kleinbuchstaben, Ziffern oder _.
phone-hint = Mit Ländervorwahl, etwa +49.
bio-hint = Bis zu 200 Zeichen.
avatar-hint = PNG oder JPEG, bis zu 1 MB.
avatar-again = Bitte wählen Sie Ihre Datei erneut aus.
avatar-alt = Ihr aktuelles Bild
link = Link
add-link = Link hinzufügen
remove-link = Entfernen
no-user-title = Konto nicht gefunden
no-user = Unter dieser Adresse gibt es kein Konto.
