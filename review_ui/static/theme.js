// Not a module, so that it runs before the page is first painted.
if (localStorage.theme) document.documentElement.dataset.theme = localStorage.theme;
