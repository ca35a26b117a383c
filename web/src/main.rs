fn main() {
    yew::Renderer::<ringside_web::App>::new().render();
}
