// Making elements. Text only ever enters the page as text nodes, never as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

// `build` may have to wait for its data.
async function fillLater(node, build) {
  node.setAttribute("aria-busy", true);
  try {
    fill(node, {}, [await build()]);
  } catch (error) {
    node.append(html("p", { class: "notice" }, error.message));
  }
  addSwatches(node);
  node.removeAttribute("aria-busy");
}

// A folded part is built when it is first opened, so that a large report opens at once.
function fillWhenOpened(details, build) {
  details.addEventListener("toggle", () => fillLater(details, build), { once: true });
  return details;
}
