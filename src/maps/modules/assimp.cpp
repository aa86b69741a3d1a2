#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <assimp/Importer.hpp>

#include <span>

#include "maps/modules/interface.hpp"

namespace kinostitch::maps {

void kinostitch_read_mesh_1(const char* name, std::string_view bytes, std::vector<double>& corners,
                            std::string& error) {
  Assimp::Importer importer;
  // Otherwise a scene without meshes gets a made-up one.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  constexpr unsigned kSteps =
      aiProcess_ValidateDataStructure | aiProcess_Triangulate | aiProcess_PreTransformVertices;
  const aiScene* scene = bytes.empty()
                             ? importer.ReadFile(name, kSteps)
                             : importer.ReadFileFromMemory(bytes.data(), bytes.size(), kSteps, name);
  if (scene == nullptr) {
    error = importer.GetErrorString();
    return;
  }
  for (const aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes)) {
    for (const aiFace& face : std::span(mesh->mFaces, mesh->mNumFaces)) {
      if (face.mNumIndices != 3) continue;
      for (const unsigned index : std::span(face.mIndices, 3)) {
        const aiVector3D& vertex = mesh->mVertices[index];
        corners.insert(corners.end(), {vertex.x, vertex.y, vertex.z});
      }
    }
  }
}

}  // namespace kinostitch::maps
