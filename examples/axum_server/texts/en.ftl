## Labels of fields, and the message of our own rule

name-label = User name
contact-label = Contact
email-label = Email
phone-label = Phone
age-label = Age
bio-label = Biography
avatar-label = Picture
remove-avatar-label = Remove the picture
links-label = Links
title-label = Title
url-label = Address
newsletter-label = Send me the newsletter
taken = is already taken

## The pages

sign-up-title = Create your account
sign-up-action = Sign up
edit-title = Edit your profile
edit-action = Save
saved = Your profile is saved.
error = Error
check-form = Please check the form
not-saved = Nothing was saved
cut-short = This form is incomplete, so it cannot be sent again. Copy what you want to keep.
start-again = Start again
optional = optional
about-you = About you
name-hint = 3 to 20 lower-case letters, digits or _.
phone-hint = With the country code, such as +44.
bio-hint = Up to 200 characters.
avatar-hint = PNG or JPEG, up to 1 MB.
avatar-again = Please choose your file again.
avatar-alt = Your current picture
link = Link
add-link = Add a link
remove-link = Remove
no-user-title = No such user
no-user = There is no account at this address.
