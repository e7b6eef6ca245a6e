// Adds and removes the rows of links. Their numbers may have gaps, so none is ever renumbered.
const links = document.getElementById("links");
const list = links.querySelector("ol");
const add = links.querySelector(".add");
const numbers = [...list.querySelectorAll("input")].map((input) => Number(input.name.match(/\d+/)));
let next = Math.max(-1, ...numbers) + 1;

add.addEventListener("click", () => {
  list.insertAdjacentHTML("beforeend", links.querySelector("template").innerHTML.replaceAll("[0]", `[${next++}]`));
  list.lastElementChild.querySelector("input").focus();
});

list.addEventListener("click", ({ target }) => {
  if (target.matches(".remove")) {
    target.closest("li").remove();
    add.focus();
  }
});

// A double click would send the form twice, and the second answer would say that the new name is taken. The wait ends,
// so that a person who has stopped the page from loading can try again.
const WAIT_MS = 10_000;
let sentAt = -Infinity;
links.form.addEventListener("submit", (event) => {
  if (event.timeStamp - sentAt < WAIT_MS) event.preventDefault();
  else sentAt = event.timeStamp;
});
addEventListener("pageshow", () => (sentAt = -Infinity));
